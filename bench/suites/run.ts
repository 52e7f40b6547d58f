/** `npm run bench:suites`: runs real test suites one at a time, beside `java`, and prints a table. */
import { Command } from 'commander';
import fs from 'node:fs';
import path from 'node:path';
import { findJdk } from '../../cli/launch/jdk.js';
import { parseCount } from '../../cli/options/parsers.js';
import { inBenchFolder, machineLine } from '../harness.js';
import type { Bench } from '../measure.js';
import { headingLine, meanLine, megabytes, ratio, type Row, rowLine, seconds } from '../results.js';
import { medianUsage, runChecked, runOnJava } from './measure.js';
import { requireOfflineRuns, type Usage } from './offline-run.js';
import { build, chooseSuites, type Suite } from './suite.js';

interface SuiteOptions {
  readonly only?: string;
  readonly cold?: boolean;
  readonly repeats: number;
  readonly jdk?: string;
}

interface Result {
  readonly suite: Suite;
  readonly warm: Row;
  readonly cold: Row;
}

const COLUMNS = [
  ...[seconds('java CPU'), seconds('checked'), ratio('ratio')],
  ...[seconds('java wall'), seconds('checked'), ratio('ratio')],
  ...[megabytes('java'), megabytes('checked'), ratio('ratio')],
];

function rowOf(java: Usage, checked: Usage): Row {
  const figures = ['cpuSeconds', 'wallSeconds', 'megabytes'] as const;
  return figures.flatMap((each) => [java[each], checked[each], checked[each] / java[each]]);
}

/** The cold runs each start with an empty cache, and the warm ones with what the last of them left. */
async function measure(bench: Bench, suite: Suite, repeatsCold: boolean): Promise<Result> {
  try {
    const built = await build(suite, bench.jdkHome, bench.folder);
    const cache = path.join(bench.folder, 'cache');
    const java = medianUsage(bench.repeats, () => runOnJava(bench, built));
    const cold = medianUsage(repeatsCold ? bench.repeats : 1, () => {
      fs.rmSync(cache, { recursive: true, force: true });
      return runChecked(bench, built, cache);
    });
    const warm = medianUsage(bench.repeats, () => runChecked(bench, built, cache));
    return { suite, warm: rowOf(java, warm), cold: rowOf(java, cold) };
  } catch (error) {
    process.exitCode = 1;
    return { suite, warm: error as Error, cold: error as Error };
  }
}

function printMean(results: readonly Result[], cache: 'warm' | 'cold'): void {
  const libraries = results.filter(({ suite }) => suite.sources === undefined);
  const mean = meanLine(
    COLUMNS,
    libraries.map((each) => each[cache]),
  );
  if (mean !== undefined) console.log(`${mean}  (of the libraries)`);
}

async function printTables(
  bench: Bench,
  suites: readonly Suite[],
  withCold: boolean,
): Promise<void> {
  console.log(`Test suites beside java, with a warm cache\n${machineLine(bench.jdkHome)}`);
  console.log(headingLine(COLUMNS));
  const results: Result[] = [];
  for (const suite of suites) {
    const result = await measure(bench, suite, withCold);
    console.log(rowLine(suite.name, COLUMNS, result.warm));
    results.push(result);
  }
  printMean(results, 'warm');
  if (!withCold) return;
  console.log(`\nWith a cold cache\n${headingLine(COLUMNS)}`);
  for (const { suite, cold } of results) console.log(rowLine(suite.name, COLUMNS, cold));
  printMean(results, 'cold');
}

function runBench(racecheckOptions: string[], options: SuiteOptions): Promise<void> {
  const { only, cold = false, repeats, jdk } = options;
  return inBenchFolder((folder) => {
    const suites = chooseSuites(only);
    requireOfflineRuns();
    return printTables({ jdkHome: findJdk(jdk), folder, repeats, racecheckOptions }, suites, cold);
  });
}

await new Command('npm run bench:suites --')
  .argument('[racecheck options...]', 'passed on to racecheck test, such as --jobs 2')
  .option('--only <list>', 'the suites to run, such as guava,spring')
  .option('--cold', 'also give the figures for an empty cache')
  .option('--repeats <n>', 'take the median of this many runs', parseCount, 1)
  .option('--jdk <dir>', 'the JDK for both java and racecheck')
  .allowUnknownOption()
  .action(runBench)
  .parseAsync();
