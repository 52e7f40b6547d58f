// Options of `java` that change what the VM does, and JDKs that are not quite as expected.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { javaVersion } from '../../dist/cli/launch/jdk.js';
import { readRelease } from '../../dist/vm/jdk/release.js';
import { jdkFor } from '../support/jdks.js';
import { java, JDK, racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { remove, temporaryFolder, workspace } from '../support/workspace.js';

const classes = temporaryFolder();
test.before(() =>
  runJdkTool('javac', ['-d', classes, path.join(ROOT, 'test/fixtures/java/VmOptions.java')]),
);
test.after.always(() => remove(classes));

function run(t, options, ...args) {
  return racecheck(['run', ...options, '-cp', classes, 'VmOptions', ...args], {
    cwd: workspace(t),
  });
}

test("-esa runs the JDK's own assertions, and a class's constant pool can be read", async (t) => {
  const opens = ['java.lang', 'jdk.internal.reflect'].map(
    (name) => `--add-opens=java.base/${name}=ALL-UNNAMED`,
  );
  const [options, args] = [
    ['-esa', ...opens],
    ['handles', 'constant-pool'],
  ];
  const { stdout } = await java([...options, '-cp', classes, 'VmOptions', ...args]);
  t.is(stdout, '1\n4 true\npublic int java.lang.String.length()\n');
  t.like(await run(t, options, ...args), { status: 0, stdout });
});

test('hoarding small objects clears soft references, then gives an OutOfMemoryError', async (t) => {
  const stdout = 'Java heap space, soft: null\ngarbage fits\n';
  t.like(await run(t, ['-Xmx8m'], 'chain'), { status: 0, stdout });
});

const withLinker = jdkFor(22) === undefined ? test.skip : test;

withLinker(
  'a program may probe for the foreign linker, but one that needs it is not checked',
  async (t) => {
    const probe = await run(t, ['--jdk', jdkFor(22)], 'probe-linker');
    t.like(probe, { status: 0, stdout: 'class java.lang.UnsupportedOperationException\n' });
    t.regex(probe.stderr, /asks for the foreign linker/);
    t.is((await run(t, ['--jdk', jdkFor(22)], 'need-linker')).status, 125);
  },
);

test('every JDK from 17 to 25 is accepted, and a newer one with a warning', (t) => {
  for (let feature = 17; feature <= 27; feature++) {
    const warnings = [];
    const home = workspace(t, { release: `JAVA_VERSION="${feature}.0.1"\n` });
    const { jdk } = readRelease(home, (warning) => warnings.push(warning));
    t.like(jdk, { feature, classVersion: feature + 44 });
    t.is(
      warnings.filter((each) => each.includes(`JDK ${feature}.0.1 is newer`)).length,
      feature > 25 ? 1 : 0,
    );
  }
});

test('a JDK without a release file has its version read from its image', (t) => {
  const home = workspace(t);
  fs.symlinkSync(path.join(JDK, 'lib'), path.join(home, 'lib'));
  t.is(javaVersion(home), javaVersion(JDK));
});
