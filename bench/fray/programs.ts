/** The bugs that racecheck and Fray find in the same programs, and the whole process's time to each. */
import path from 'node:path';
import { compile } from '../harness.js';
import {
  type Contest,
  firstBug,
  FRAY_FOUND,
  printRow,
  RACECHECK,
  RACECHECK_FOUND,
  runFor,
} from './contest.js';
import { fray, VERSION } from './installation.js';

const SOURCES = 'test-programs/schedules';
const SCHEDULES = '5000';
const SECONDS = 30;
const BUGS = `CartCheckThenAct ClassInitCycle FreeListAba IfAroundWait ImpatientCounter LostNotify
  PoolStarvation RaceBehindLockOrder RaceWhileOpening ReadLockUpgrade ThreeLockRing TransferInversion`;

export async function compareOnPrograms({ jdk, folder, frayJava }: Contest): Promise<void> {
  const programs = BUGS.split(/\s+/);
  const sources = programs.map((name) => path.join(SOURCES, `${name}.java`));
  compile(sources, jdk, folder);
  const ours = [...RACECHECK, 'explore', '--jdk', jdk, '-cp', '.'];
  const theirs = [
    ...[...frayJava, '-cp', [...(await fray('core')), folder].join(path.delimiter)],
    ...['org.pastalab.fray.core.MainKt', '--scheduler', 'pos', '--iter', SCHEDULES],
    ...['-o', 'out', '--run-config', 'cli', '--method', 'main', '--clazz'],
  ];
  printRow('program', 'racecheck', `Fray ${VERSION}, POS`);
  for (const name of programs) {
    printRow(
      name,
      firstBug(runFor(SECONDS, [...ours, name], folder), RACECHECK_FOUND),
      firstBug(runFor(SECONDS, [...theirs, name], folder), FRAY_FOUND),
    );
  }
}
