import path from 'node:path';
import { ROOT, runJdkTool } from './processes.js';
import { remove, temporaryFolder } from './workspace.js';

let compiling;

async function compile(names) {
  const folder = temporaryFolder();
  process.on('exit', () => remove(folder));
  const sources = names.map((name) => path.join(ROOT, 'test', 'fixtures', 'java', `${name}.java`));
  await runJdkTool('javac', ['-g', '-d', folder, ...sources]);
  return folder;
}

/** Resolves to the class path of the programs that several files of tests run. */
export function fixtureClasses() {
  return (compiling ??= compile([
    'Allocations',
    'Cycles',
    'Hidden',
    'Locks',
    'Omitted',
    'Passes',
    'Recorded',
  ]));
}
