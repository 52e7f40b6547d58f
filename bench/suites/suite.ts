/** The test suites that the benchmark runs, and how they are built. */
import fs from 'node:fs';
import path from 'node:path';
import { compile } from '../harness.js';
import { chooseByName, fetchJars } from '../workloads.js';

export interface Suite {
  readonly name: string;
  readonly classes: readonly string[];
  /** How many tests pass on `java`. */
  readonly passed: number;
  /** Variables with a known race. A run that misses one has no time worth comparing. */
  readonly mustFind: readonly string[];
  /** Maven coordinates of jars that are taken without what they depend on. */
  readonly jars?: readonly string[];
  /** Maven coordinates of jars that are taken with what they depend on. */
  readonly libraries?: readonly string[];
  /** The folder of a project that was written for the benchmark. It counts in no mean. */
  readonly sources?: string;
}

export interface BuiltSuite extends Suite {
  readonly classPath: string;
  /** The arguments with which `java` runs the same tests. */
  readonly referenceArguments: readonly string[];
}

const FOLDER = 'bench/suites';
const EVERY_DEPENDENCY = '*:*';

export function chooseSuites(only: string | undefined): Suite[] {
  return chooseByName(JSON.parse(fs.readFileSync(`${FOLDER}/suites.json`, 'utf8')), only);
}

export async function build(suite: Suite, jdkHome: string, folder: string): Promise<BuiltSuite> {
  const entries = [
    ...(await fetchJars(suite.jars ?? [], [EVERY_DEPENDENCY])),
    ...(await fetchJars(suite.libraries ?? [])),
  ];
  const compiled = (sources: readonly string[]): string => {
    const classes = fs.mkdtempSync(path.join(folder, 'classes-'));
    const options = ['-proc:none', '-parameters', '-cp', entries.join(path.delimiter)];
    compile(sources, jdkHome, classes, options);
    return classes;
  };
  const { sources } = suite;
  if (sources !== undefined)
    entries.unshift(compiled(fs.readdirSync(sources).map((file) => path.join(sources, file))));

  const classPath = entries.join(path.delimiter);
  const runner = classPath.includes('junit-platform-launcher') ? 'OnPlatform' : 'OnJunit4';
  const withRunner = classPath + path.delimiter + compiled([`${FOLDER}/reference/${runner}.java`]);
  return {
    ...suite,
    classPath,
    referenceArguments: ['-ea', '-cp', withRunner, runner, ...suite.classes],
  };
}
