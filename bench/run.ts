/** `npm run bench`: runs the workloads one at a time, beside `java`, and prints a table. */
import { Command, Option } from 'commander';
import { findJdk } from '../cli/launch/jdk.js';
import { parseCount } from '../cli/options/parsers.js';
import { compile, inBenchFolder, machineLine } from './harness.js';
import { type Bench, Trial } from './measure.js';
import { headingLine, meanLine, type Row, rowLine } from './results.js';
import { type Table, TABLES } from './tables.js';
import {
  chooseWorkloads,
  classPathOf,
  DEFAULT_SCALE,
  isKernel,
  KERNEL_KINDS,
  type Workload,
} from './workloads.js';

interface BenchOptions {
  readonly table: keyof typeof TABLES;
  readonly only?: string;
  readonly scale: number;
  readonly repeats: number;
  readonly jdk?: string;
}

async function measureRow(
  bench: Bench,
  table: Table,
  workload: Workload,
  scale: number,
): Promise<Row> {
  try {
    const classPath = await classPathOf(workload, bench.folder);
    return table.row(new Trial(bench, classPath, workload.name, scale));
  } catch (error) {
    process.exitCode = 1;
    return error as Error;
  }
}

/** The kernels come first, each kind with its mean. */
async function printTable(
  bench: Bench,
  table: Table,
  workloads: readonly Workload[],
  scale: number,
): Promise<void> {
  const print = async (workload: Workload): Promise<Row> => {
    const row = await measureRow(bench, table, workload, scale);
    console.log(rowLine(workload.name, table.columns, row));
    return row;
  };
  console.log(`${table.title}\nScale ${scale}, ${machineLine(bench.jdkHome)}`);
  console.log(headingLine(table.columns));
  for (const kernelKind of KERNEL_KINDS) {
    const rows = [];
    for (const kernel of workloads.filter(({ kind }) => kind === kernelKind))
      rows.push(await print(kernel));
    const mean = meanLine(table.columns, rows);
    if (mean !== undefined) console.log(mean);
  }
  for (const other of workloads.filter((each) => !isKernel(each))) await print(other);
}

async function runBench(racecheckOptions: string[], options: BenchOptions): Promise<void> {
  const { only, scale, repeats, jdk } = options;
  const table = TABLES[options.table];
  await inBenchFolder(async (folder) => {
    const bench = { jdkHome: findJdk(jdk), folder, repeats, racecheckOptions };
    const workloads = chooseWorkloads(only).filter(
      (each) => isKernel(each) || table.hasAllWorkloads || only !== undefined,
    );
    compile(
      workloads.map(({ source }) => source),
      bench.jdkHome,
      folder,
    );
    await printTable(bench, table, workloads, scale);
  });
}

await new Command('npm run bench --')
  .argument('[racecheck options...]', 'passed on to racecheck run, such as --detector hybrid')
  .addOption(
    new Option('--table <name>', 'what to measure')
      .choices(Object.keys(TABLES))
      .default('overhead'),
  )
  .option('--only <list>', 'the workloads to run, such as Sor,Bank')
  .option('--scale <n>', 'the amount of work', parseCount, DEFAULT_SCALE)
  .option('--repeats <n>', 'take the median of at least this many runs', parseCount, 1)
  .option('--jdk <dir>', 'the JDK for both java and racecheck')
  .allowUnknownOption()
  .action(runBench)
  .parseAsync();
