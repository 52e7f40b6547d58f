import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { jdkTool } from '../../dist/cli/launch/jdk.js';
import { JDK, racecheck, runJdkTool } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

const SOURCE = `
  public class Main {
    public static void main(String[] args) throws Exception {
      byte[] own = Object.class.getResourceAsStream("Object.class").readAllBytes();
      System.out.println(java.util.List.of(1L << 40, 0.5) + " " + Integer.toHexString(own[0] & 0xff));
    }
  }`;

const canLink = fs.existsSync(jdkTool(JDK, 'jlink')) && fs.existsSync(path.join(JDK, 'jmods'));

for (const [name, level] of Object.entries({ 'compact-cp': 1, zip: 2 })) {
  (canLink ? test : test.skip)(`runs on an image that jlink compressed by ${name}`, async (t) => {
    const cwd = workspace(t, { 'Main.java': SOURCE });
    const options = ['--add-modules', 'java.base', `--compress=${level}`, '--output', 'image'];
    await Promise.all([
      runJdkTool('javac', ['Main.java'], { cwd }),
      runJdkTool('jlink', options, { cwd }),
    ]);
    const run = await racecheck(['run', '--jdk', 'image', 'Main'], { cwd });
    t.like(run, { status: 0, stdout: '[1099511627776, 0.5] ca\n' }, run.stderr);
  });
}
