/**
 * The class libraries for macOS run on this host, whatever it is. Their `java` cannot, so the host's
 * own gives the output to expect.
 */
import test from 'ava';
import path from 'node:path';
import { jdkTool } from '../../dist/cli/launch/jdk.js';
import { jdkFor } from '../support/jdks.js';
import { HAS_NAMESPACES, inNamespace } from '../support/namespace.js';
import { nativesOf, unexplainedAmong } from '../support/native-census.js';
import { java, JDK, RACECHECK, ROOT, runJdkTool } from '../support/processes.js';
import { classesOf, listPrograms } from '../support/test-programs.js';
import { workspace } from '../support/workspace.js';
import { fetchJars } from './central.js';
import { checkedRun } from './checked-run.js';
import { javaDriver } from './launch-lines.js';
import { fetchMacOsJdk, MACOS_JDKS } from './macos-jdks.js';
import { PROGRAMS } from './programs.js';

/** Those outside `operating-system/` that lean on the system. */
const OF_THE_JVM =
  /^(File.*|HeadlessServices|ManagementBeans|PathsAndChannels|PlatformAndHost|ZipAndDigests)$/;
const OWN_PROGRAMS = listPrograms().filter(
  ({ folder, name }) =>
    folder === 'operating-system' || (folder === 'jvm' && OF_THE_JVM.test(name)),
);
const SERVERS = PROGRAMS.filter(({ driver }) => ['JettyCounter', 'NettyLines'].includes(driver));

const MAC_LIBRARY_OUTPUT = `Mac OS X aarch64 UTF-8 libtea.dylib
sun.nio.ch.KQueueSelectorProvider sun.nio.fs.MacOSXFileSystem
true SHOP.TEST
Can't assign requested address
true 30
[DIRECT]
over TLS
from a virtual or a platform thread
`;

function findingsOf({ report }) {
  return [...new Set(report.findings.map(({ kind, variable }) => variable ?? kind))].sort();
}

async function compiled(t, source) {
  const cwd = workspace(t);
  await runJdkTool('javac', ['--release', '17', '-d', cwd, path.join(ROOT, source)]);
  return cwd;
}

for (const feature of Object.keys(MACOS_JDKS).map(Number)) {
  // Versions word some messages differently, so the host's JDK of the same one is the reference.
  const twin = jdkFor(feature);
  const check = (title, body, canRun = true) =>
    (canRun ? test.serial : test.serial.skip)(`macOS JDK ${feature}: ${title}`, async (t) =>
      body(t, await fetchMacOsJdk(feature)),
    );

  check('each native is implemented, or has a reason to be missing', (t, home) => {
    const natives = nativesOf(home);
    t.true(natives.some(({ className }) => className === 'sun/nio/ch/KQueue'));
    t.deepEqual(unexplainedAmong(natives), []);
  });

  for (const { folder, name, verdicts, findings } of OWN_PROGRAMS) {
    check(
      `${folder}/${name} gets its verdict`,
      async (t, home) => {
        const target = ['-cp', await classesOf(folder, jdkFor(17)), name];
        const run = await checkedRun(['--jdk', home, ...target], workspace(t));
        t.deepEqual(
          findingsOf(run),
          findings.map((each) => each.replace(/^race /, '')).sort(),
          run.stderr,
        );
        if (verdicts.includes('deadlock')) return;
        const reference = await java(target, { cwd: workspace(t), jdk: twin });
        t.is(run.stdout, reference.stdout, run.stderr);
        t.like(run.report, { outcome: 'exited', exitCode: reference.status }, run.stderr);
      },
      twin !== undefined,
    );
  }

  check('the program finds a Mac, with its options, proxies and TLS', async (t, home) => {
    const cwd = await compiled(t, 'test/real/drivers/MacLibrary.java');
    const key = '-genkeypair -keyalg EC -keystore keys -storepass secret -dname CN=localhost';
    // The program's clock starts in 2026, whatever today is.
    const dates = ['-startdate', '2020/01/01 00:00:00', '-validity', '36500'];
    await runJdkTool('keytool', [...key.split(' '), ...dates], { cwd });
    const run = await checkedRun(['--jdk', home, '-cp', '.', 'MacLibrary'], cwd);
    t.like(run, { status: 0, stdout: MAC_LIBRARY_OUTPUT }, run.stderr);
  });

  check(
    'names resolve, and groups get datagrams',
    async (t, home) => {
      const cwd = await compiled(t, 'test/fixtures/java/OwnNetwork.java');
      const target = ['-Djava.net.preferIPv4Stack=true', '-cp', '.', 'OwnNetwork'];
      const reference = await inNamespace([jdkTool(JDK, 'java'), ...target], { cwd });
      const stdout = reference.stdout
        .replace('Name or service not known', 'nodename nor servname provided, or not known')
        .replace('with hostname', 'with nodename');
      const command = [process.execPath, RACECHECK, 'run', '--jdk', home, ...target];
      const run = await inNamespace(command, { cwd, hidesKernelFiles: true });
      t.like(run, { status: 0, stdout }, run.stderr);
    },
    HAS_NAMESPACES,
  );

  for (const { driver, jars, races = {} } of SERVERS) {
    check(
      `${driver} runs as on java, with no unexplained finding`,
      async (t, home) => {
        const launchLine = await javaDriver(driver, await fetchJars(jars), workspace(t));
        const reference = await java(launchLine, { cwd: workspace(t) });
        const run = await checkedRun(['--jdk', home, ...launchLine], workspace(t));
        t.is(run.stdout, reference.stdout, run.stderr);
        t.like(run.report, { outcome: 'exited', exitCode: 0 }, run.stderr);
        t.deepEqual(
          findingsOf(run).filter((variable) => !(variable in races)),
          [],
          run.stderr,
        );
      },
      jdkFor(17) === JDK,
    );
  }
}
