// What the VM asks of the host: names, multicast, and the facts that Linux and macOS keep in different places.
import test from 'ava';
import path from 'node:path';
import { jdkTool } from '../../dist/cli/launch/jdk.js';
import { parseBsdMounts } from '../../dist/vm/os/host/mounts.js';
import { askPs } from '../../dist/vm/os/host/process-table.js';
import { HAS_NAMESPACES, inNamespace } from '../support/namespace.js';
import { JDK, RACECHECK, ROOT, runJdkTool } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

const isolated = HAS_NAMESPACES ? test : test.skip;

async function compiled(t, name) {
  const cwd = workspace(t, {});
  const source = path.join(ROOT, 'test', 'fixtures', 'java', `${name}.java`);
  await runJdkTool('javac', ['-d', cwd, source]);
  return cwd;
}

isolated('names resolve through the system, and groups get datagrams, as on java', async (t) => {
  const cwd = await compiled(t, 'OwnNetwork');
  const target = ['-Djava.net.preferIPv4Stack=true', '-cp', '.', 'OwnNetwork'];
  const reference = await inNamespace([jdkTool(JDK, 'java'), ...target], { cwd });
  t.is(reference.status, 0, reference.stderr);
  t.regex(reference.stdout, /shop.test\/127.0.0.8.*\n.*UnknownHostException: unknown.test/);
  const run = await inNamespace([process.execPath, RACECHECK, 'run', ...target], { cwd });
  t.like(run, { status: 0, stdout: reference.stdout }, run.stderr);
});

isolated('a host needs neither /proc nor /sys', async (t) => {
  const cwd = await compiled(t, 'HostFacts');
  const command = [process.execPath, RACECHECK, 'run', '--jdk', JDK, '-cp', '.', 'HostFacts'];
  const run = await inNamespace(command, { cwd, hidesKernelFiles: true });
  t.like(run, { status: 0, stdout: 'true true false\ntrue\n[a]\n1 true\n0\n' }, run.stderr);
});

test('ps tells of a process', (t) => {
  const [own] = askPs(process.pid);
  t.like(own, { pid: process.pid, parent: process.ppid, user: process.getuid() });
  t.false(Number.isNaN(own.startMillis));
  t.true(askPs().some(({ pid }) => pid === process.pid));
});

test("the table of mounts is read from the BSDs' mount", (t) => {
  const output = [
    '/dev/disk3s1s1 on / (apfs, sealed, local, read-only, journaled)',
    'map auto_home on /System/Volumes/Data/home (autofs, automounted, nobrowse)',
    '/dev/disk4s1 on /Volumes/Tea (old) (hfs)',
  ].join('\n');
  t.deepEqual(
    parseBsdMounts(output).map((mount) => Object.values(mount).join('|')),
    [
      '/dev/disk3s1s1|/|apfs|ro',
      'map auto_home|/System/Volumes/Data/home|autofs|rw',
      '/dev/disk4s1|/Volumes/Tea (old)|hfs|rw',
    ],
  );
});
