/** The options of a search, and the plan that they give each job. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type SearchPlan, STRATEGY_NAMES, type StrategyName } from '../../explorer/plan.js';
import { UserError } from '../user-error.js';
import { parseCount, parseWholeNumber } from './parsers.js';

/** Enough for a small program's bugs of three preemptions. A large program gets what fits the time. */
const DEFAULT_BUDGET = { schedules: 5000, exhaustive: 100_000, seconds: 50 };
/** Under a second, so that a timeout which a test has made generous does not fire. */
const DEFAULT_MAX_DELAY_MILLIS = 900;

/** A search checks every access, in virtual time, and lets no race stop a schedule. */
export const NOT_FOR_SEARCH = ['filter', 'on-race', 'clock', 'stats', 'trace', 'trace-omit'];

export const ONLY_FOR_SEARCH = ['strategy', 'schedules', 'budget', 'keep-going', 'max-delay'];

/** The Ith of N parts, counted from 1. */
export type Share = readonly [index: number, count: number];

/** Without a search, these split the classes of `racecheck test`. */
export interface SplitOptions {
  readonly jobs: number;
  readonly shard?: Share;
  /** Within the shard. A job's stored command has it, so that the job can be replayed by itself. */
  readonly job?: Share;
}

export interface SearchOptions extends SplitOptions {
  /** Of `racecheck test` and of a build. */
  readonly explore?: boolean;
  readonly strategy: StrategyName;
  readonly schedules?: number;
  /** In seconds. */
  readonly budget?: number;
  readonly keepGoing?: boolean;
  readonly maxDelay: number;
}

function parseShare(text: string): Share {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count && Number.isSafeInteger(count)) return [index, count];
  throw new InvalidArgumentError('Give I/N with I from 1 to N, such as 2/4.');
}

export function searchOptions(): Option[] {
  const { schedules, seconds } = DEFAULT_BUDGET;
  return [
    new Option('--strategy <name>', 'how schedules are chosen')
      .choices(STRATEGY_NAMES)
      .default('mixed'),
    new Option(
      '--schedules <n>',
      `how many to run, of each test (default: ${schedules}, or as many as fit the budget)`,
    ).argParser(parseCount),
    new Option(
      '--budget <seconds>',
      `how long to search, over all tests (default: ${seconds}, or no limit with --schedules)`,
    ).argParser(parseCount),
    new Option('--jobs <n>', 'how many VMs share the work').argParser(parseCount).default(1),
    new Option('--shard <i/n>', 'do only the ith of n parts of the work').argParser(parseShare),
    new Option('--keep-going', 'go on after the first finding'),
    new Option('--max-delay <ms>', 'how long threads may be held up, so that timeouts fire early')
      .argParser(parseWholeNumber)
      .default(DEFAULT_MAX_DELAY_MILLIS),
  ];
}

export function exploreOption(): Option {
  return new Option('--explore', 'search the schedules of each concurrent test');
}

/** Of the commands that run tests. */
export function testSearchOptions(): Option[] {
  const never = new Option('--no-explore', 'run each test once, even one that has @Explore');
  return [exploreOption(), never, ...searchOptions()];
}

/** As without any option. */
export function usualSearch(maxDelay = DEFAULT_MAX_DELAY_MILLIS): SearchOptions {
  return { strategy: 'mixed', jobs: 1, maxDelay };
}

export function jobOption(): Option {
  return new Option('--job <i/n>', 'run only what the ith of n jobs would').argParser(parseShare);
}

/** For a command that has the options of both a run and a search. */
export function refuseIdleOptions(command: Command, searches: boolean): void {
  const idle = searches ? [...NOT_FOR_SEARCH, 'job'] : ONLY_FOR_SEARCH;
  for (const option of command.options.filter((each) => idle.includes(each.name()))) {
    if (command.getOptionValueSource(option.attributeName()) !== 'cli') continue;
    throw new UserError(
      `${option.long} ${searches ? 'does not apply to a search' : 'needs --explore'}`,
    );
  }
}

function checkSplit(
  { strategy, jobs, shard: [, count] = [1, 1] }: SearchOptions,
  schedules: number,
): void {
  if (strategy === 'exhaustive' && jobs * count > 1)
    throw new UserError('an exhaustive search cannot be split: leave out --jobs and --shard');
  if (schedules < count)
    throw new UserError(`${schedules} schedules leave some of ${count} shards nothing to run`);
}

/** A program's search is split by schedule, and a suite's by test. */
export function plansFor(options: SearchOptions, tests?: SearchPlan['tests']): SearchPlan[] {
  const { strategy, jobs, shard: [index, count] = [1, 1] } = options;
  const usual = DEFAULT_BUDGET[strategy === 'exhaustive' ? 'exhaustive' : 'schedules'];
  const schedules = options.schedules ?? usual;
  if (tests === undefined) checkSplit(options, schedules);
  const length = tests === undefined ? Math.min(jobs, Math.floor(schedules / count)) : jobs;
  const isOpenEnded = options.schedules === undefined;
  return Array.from({ length }, (_, job) => ({
    strategy,
    schedules: isOpenEnded && options.budget !== undefined ? Infinity : schedules,
    first: index - 1 + job * count,
    stride: count * length,
    maxSeconds: options.budget ?? (isOpenEnded ? DEFAULT_BUDGET.seconds : Infinity),
    isBudgetFirm: options.budget !== undefined,
    keepGoing: options.keepGoing ?? false,
    maxDelayMillis: options.maxDelay,
    ...(tests !== undefined && {
      tests,
      speaksForSuite: job === 0,
      stopsWhenSettled: isOpenEnded && strategy !== 'exhaustive',
    }),
  }));
}
