/**
 * `npm run bench:fray -- JDK-25`: the bugs that racecheck and Fray find in the same programs, and the
 * whole process's time to each. Fray needs JDK 25, of which it makes an instrumented copy.
 */
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { jdkTool } from '../cli/launch/jdk.js';
import { compile, inBenchFolder, timed } from './harness.js';
import { fetchJars } from './workloads.js';

const VERSION = '0.9.2';
const SOURCES = 'test-programs/schedules';
const SCHEDULES = '5000';
const SECONDS = 30;
const BUGS = `CartCheckThenAct ClassInitCycle FreeListAba IfAroundWait ImpatientCounter LostNotify
  PoolStarvation RaceBehindLockOrder RaceWhileOpening ReadLockUpgrade ThreeLockRing TransferInversion`;
const MODULES = 'java.base,java.instrument,java.logging,java.rmi,jdk.management,jdk.unsupported';
const OPENED =
  'java.io java.lang java.lang.reflect java.util java.util.concurrent java.util.concurrent.atomic sun.nio.ch';

function fray(artifact: string): Promise<string[]> {
  const group = artifact.includes('instrumentation') ? '.instrumentation' : '';
  return fetchJars([`org.pastalab.fray${group}:fray-${artifact}:${VERSION}`]);
}

async function linkJdk(jdk: string, output: string): Promise<void> {
  const jars = await fray('instrumentation-jdk');
  const all = jars.join(path.delimiter);
  execFileSync(jdkTool(jdk, 'jlink'), [
    `-J-javaagent:${jars.find((jar) => jar.includes('instrumentation-jdk'))}`,
    ...[`-J--module-path=${all}`, `-J--class-path=${all}`],
    '-J--add-modules=org.pastalab.fray.instrumentation.jdk',
    ...[`--output=${output}`, `--add-modules=${MODULES}`, '--fray-instrumentation'],
  ]);
}

/** The command line up to Fray's own options. */
async function installFray(jdk: string, folder: string): Promise<string[]> {
  await linkJdk(jdk, path.join(folder, 'jdk'));
  execFileSync(jdkTool(jdk, 'jar'), ['xf', ...(await fray('jvmti-linux-x8664'))], { cwd: folder });
  return [
    ...[jdkTool(path.join(folder, 'jdk'), 'java'), '-ea'],
    `-agentpath:${path.join(folder, 'libjvmti.so')}`,
    `-javaagent:${(await fray('instrumentation-agent'))[0]}`,
    ...OPENED.split(' ').map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
    ...['-cp', [...(await fray('core')), folder].join(path.delimiter)],
    'org.pastalab.fray.core.MainKt',
  ];
}

/** `found` matches the number of the schedule that showed a bug, which counts from `first`. */
function search([command, ...words]: string[], cwd: string, found: RegExp, first: number): string {
  const run = timed(command, words, { cwd, timeout: SECONDS * 1000, killSignal: 'SIGKILL' });
  const seconds = run.seconds.toFixed(1);
  const number = found.exec(run.stdout + run.stderr)?.[1];
  if (number !== undefined) return `${seconds} s, schedule ${Number(number) - first + 1}`;
  const hasSearched = run.status === 0 || run.signal === 'SIGKILL';
  return hasSearched ? `missed (${seconds} s)` : `failed with ${run.signal ?? run.status}`;
}

async function compare(jdk: string, folder: string): Promise<void> {
  const programs = BUGS.split(/\s+/);
  const sources = programs.map((name) => path.join(SOURCES, `${name}.java`));
  compile(sources, jdk, folder);
  const ours = [process.execPath, path.resolve('bin/racecheck.js'), 'explore', '--jdk', jdk];
  const theirs = [...(await installFray(jdk, folder)), '--scheduler', 'pos', '--iter', SCHEDULES];
  console.log(`${'program'.padEnd(22)}${'racecheck'.padEnd(24)}Fray ${VERSION}, POS`);
  for (const name of programs) {
    const target = ['-o', 'out', '--run-config', 'cli', '--clazz', name, '--method', 'main'];
    const first = search([...ours, '-cp', '.', name], folder, /Schedule (\d+) /, 1);
    const second = search([...theirs, ...target], folder, /Error found at iter: (\d+)/, 0);
    console.log(`${name.padEnd(22)}${first.padEnd(24)}${second}`);
  }
}

await inBenchFolder(async (folder) => {
  if (process.argv.length !== 3) throw new Error('name the folder of a JDK 25');
  await compare(path.resolve(process.argv[2]), folder);
});
