/** What the command does on systems other than Linux, as far as that can be shown on any. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { findJdk } from '../../dist/cli/launch/jdk.js';
import { execute, RACECHECK, ROOT } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

test('on Windows, one line points to WSL', async (t) => {
  const windows = 'data:text/javascript,Object.defineProperty(process,"platform",{value:"win32"})';
  const run = await execute(process.execPath, ['--import', windows, RACECHECK, 'run', 'app.jar']);
  t.is(run.status, 125);
  t.regex(run.stderr, /^racecheck: .*\bWSL\b.*\n$/);
});

for (const layout of ['Contents/Home', 'libexec/openjdk.jdk/Contents/Home', 'lib/jvm']) {
  test(`a JDK is found in ${layout} of a package`, (t) => {
    const folder = workspace(t, { [`${layout}/lib/modules`]: '' });
    t.is(findJdk(folder), path.join(folder, layout));
  });
}

test("behind macOS's stub of java, the JDK is the one that java_home names", (t) => {
  const folder = workspace(t, { 'usr/bin/java': '', 'jdk/lib/modules': '' });
  const locator = path.join(folder, 'java_home');
  fs.writeFileSync(locator, `#!/bin/sh\necho '${folder}/jdk'`, { mode: 0o755 });
  t.is(findJdk(undefined, { PATH: `${folder}/usr/bin` }, locator), `${folder}/jdk`);
});

test('bin/java finds its folder through a chain of links', async (t) => {
  const folder = workspace(t, { 'a b/.keep': '' });
  fs.symlinkSync(path.join(ROOT, 'bin', 'java'), path.join(folder, 'first'));
  fs.symlinkSync('../first', path.join(folder, 'a b', 'java'));
  t.regex((await execute(path.join(folder, 'a b', 'java'), ['-version'])).stderr, /version "\d+/);
});
