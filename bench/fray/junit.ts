/** racecheck and Fray's two annotations on the same JUnit 5 tests, each test in a process of its own. */
import fs from 'node:fs';
import path from 'node:path';
import { compile } from '../harness.js';
import { fetchJars } from '../workloads.js';
import {
  type Announcement,
  type Contest,
  firstBug,
  FRAY_FOUND,
  printRow,
  RACECHECK,
  RACECHECK_FOUND,
  runFor,
} from './contest.js';
import { VERSION } from './installation.js';

const JUNIT = [
  'org.junit.platform:junit-platform-console:1.11.4',
  'org.junit.jupiter:junit-jupiter:5.11.4',
];
const BODIES = 'bench/fray/Bodies.java';
const BUGS = ['lostUpdate', 'openedTwice', 'oppositeLocks', 'narrowWindow', 'oddOneInCrowd'];
const BUG_BUDGET = { schedules: 5000, seconds: 15 };
/** The rate is that of the schedules by which two searches differ, so start-up is not in it. */
const CLEAN_BUDGET = { few: 100, many: 2100, seconds: 30 };

const FRAY_PACKAGE = 'org.pastalab.fray.junit.junit5';
const FRAY_EXTENSION = `@org.junit.jupiter.api.extension.ExtendWith(${FRAY_PACKAGE}.FrayTestExtension.class)`;

interface Tool {
  readonly heading: string;
  readonly found: Announcement;
  readonly classAnnotation: string;
  testAnnotation(schedules: number): string;
  command(className: string, schedules: number): string[];
}

/** A class with one test, which calls a method of `Bodies`. */
interface TestClass {
  readonly name: string;
  readonly tool: Tool;
  readonly body: string;
  readonly schedules: number;
}

function racecheckTool({ jdk }: Contest, classPath: string): Tool {
  return {
    heading: 'racecheck',
    found: RACECHECK_FOUND,
    classAnnotation: '',
    testAnnotation: () => '@org.junit.jupiter.api.Test',
    command: (className, schedules) => [
      ...[...RACECHECK, 'test', '--explore', '--jdk', jdk, '--schedules', String(schedules)],
      ...['-cp', classPath, className],
    ],
  };
}

function frayTools({ frayJava }: Contest, classPath: string): Tool[] {
  const launcher = ['org.junit.platform.console.ConsoleLauncher', 'execute', '--details=summary'];
  const tool = (annotation: string, options: string, found: Announcement): Tool => ({
    heading: `Fray @${annotation}`,
    found,
    classAnnotation: FRAY_EXTENSION,
    testAnnotation: (schedules) =>
      `@${FRAY_PACKAGE}.annotations.${annotation}(iterations = ${schedules}${options})`,
    command: (className) => [...frayJava, '-cp', classPath, ...launcher, '-c', className],
  });
  return [
    tool('ConcurrencyTest', '', { pattern: /Bug found in .* repetition (\d+) of/, first: 0 }),
    // By default it loads the test's classes anew for each schedule, which these tests do not need.
    tool('FrayTest', ', resetClassLoaderPerIteration = false', FRAY_FOUND),
  ];
}

function testClassesFor(tools: readonly Tool[], body: string, schedules: number): TestClass[] {
  return tools.map((tool, at) => ({
    name: `Tool${at}_${body}_${schedules}Test`,
    tool,
    body,
    schedules,
  }));
}

function writeSource({ name, tool, body, schedules }: TestClass, folder: string): string {
  const file = path.join(folder, `${name}.java`);
  const test = `${tool.testAnnotation(schedules)} public void test() throws Exception { Bodies.${body}(); }`;
  fs.writeFileSync(file, `${tool.classAnnotation} public class ${name} { ${test} }\n`);
  return file;
}

function timeToBug({ name, tool, schedules }: TestClass, folder: string): string {
  return firstBug(runFor(BUG_BUDGET.seconds, tool.command(name, schedules), folder), tool.found);
}

function rateBetween(few: TestClass, many: TestClass, folder: string): string {
  const [short, long] = [few, many].map(({ name, tool, schedules }) => {
    return runFor(CLEAN_BUDGET.seconds, tool.command(name, schedules), folder);
  });
  const failed = [short, long].find(({ status }) => status !== 0);
  if (failed?.signal === 'SIGKILL') return `over ${CLEAN_BUDGET.seconds} s`;
  if (failed !== undefined) return `failed with ${failed.signal ?? failed.status}`;
  return `${Math.round((many.schedules - few.schedules) / (long.seconds - short.seconds))} schedules/s`;
}

export async function compareOnJunit(contest: Contest): Promise<void> {
  const { jdk, folder } = contest;
  const classPathWith = async (...jars: string[]): Promise<string> =>
    [folder, ...(await fetchJars([...jars, ...JUNIT]))].join(path.delimiter);
  const frayPath = await classPathWith(`org.pastalab.fray:fray-junit:${VERSION}`);
  const tools = [racecheckTool(contest, await classPathWith()), ...frayTools(contest, frayPath)];
  const bugs = BUGS.map((body) => testClassesFor(tools, body, BUG_BUDGET.schedules));
  const few = testClassesFor(tools, 'clean', CLEAN_BUDGET.few);
  const many = testClassesFor(tools, 'clean', CLEAN_BUDGET.many);
  const sources = [...bugs.flat(), ...few, ...many].map((each) => writeSource(each, folder));
  compile([BODIES, ...sources], jdk, folder, ['-cp', frayPath]);

  printRow('JUnit 5 test', ...tools.map(({ heading }) => heading));
  for (const row of bugs) printRow(row[0].body, ...row.map((each) => timeToBug(each, folder)));
  printRow('clean', ...few.map((each, at) => rateBetween(each, many[at], folder)));
}
