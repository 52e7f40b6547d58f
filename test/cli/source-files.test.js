// `racecheck run Main.java` starts what `java Main.java` does.
import test from 'ava';
import { jdkFor } from '../support/jdks.js';
import { java, racecheck } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

const printing = (text) =>
  `public static void main(String[] args) { System.out.println(${text}); }`;

const LAUNCHES = {
  'a script': {
    release: 17,
    line: '--source 17 tool',
    files: { tool: `#!/usr/bin/env java\npublic class Tool { ${printing('"script"')} }` },
  },
  'a compact source file': {
    release: 25,
    line: '--sun-misc-unsafe-memory-access=allow --illegal-native-access=deny Compact.java',
    files: {
      'Compact.java': `record Point(int x) {}
        void main() { IO.println(new Point(1) + System.getProperty("sun.misc.unsafe.memory.access")); }`,
    },
  },
  'a file whose main class is not its first, and that needs its neighbours': {
    release: 25,
    line: 'src/shop/Main.java',
    files: {
      'src/shop/Main.java': `package shop; class First {} class Main { ${printing('new lib.Part()')} }`,
      'src/lib/Part.java': 'package lib; public record Part() {}',
    },
  },
};

for (const [title, { release, line, files }] of Object.entries(LAUNCHES)) {
  const jdk = jdkFor(release);
  (jdk ? test : test.skip)(`${title} runs as on java`, async (t) => {
    const cwd = workspace(t, files);
    const reference = await java(line.split(' '), { cwd, jdk });
    t.is(reference.status, 0, reference.stderr);
    const run = await racecheck(['run', '--jdk', jdk, ...line.split(' ')], { cwd });
    t.like(run, { status: 0, stdout: reference.stdout }, run.stderr);
  });
}
