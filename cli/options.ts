/** racecheck's own options, each declared once with its default and its help. */
import { InvalidArgumentError, Option } from 'commander';
import type { DetectorName } from './worker-protocol.js';

const DETECTORS: readonly DetectorName[] = ['fasttrack'];
const PROVEN_KINDS: readonly string[] = ['data-race', 'deadlock', 'failure'];
const SEED_COUNT = 2 ** 32;

export interface RunOptions {
  readonly jdk?: string;
  readonly seed: number;
  readonly timeout?: number;
  readonly db: string;
  readonly json?: string;
  readonly detector: readonly DetectorName[];
  readonly failOn: readonly string[];
  readonly stats?: true;
  readonly compile: boolean;
  readonly compileThreshold?: number;
  readonly dumpCompiled?: string;
}

function parseSeed(text: string): number {
  if (text === 'random') return Math.floor(Math.random() * SEED_COUNT);
  if (/^\d+$/.test(text) && Number(text) < SEED_COUNT) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${SEED_COUNT - 1}, or "random".`);
}

function parseSeconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds above 0.');
}

export function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1.');
}

export function parsePath(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError('Give a path.');
}

function listOf(known: readonly string[]): (text: string) => string[] {
  return (text) => {
    if (text === 'none') return [];
    const names = text.split(',').map((name) => name.trim());
    if (names.every((name) => known.includes(name))) return [...new Set(names)];
    throw new InvalidArgumentError(`Choose from ${known.join(', ')}, or give "none".`);
  };
}

export function storeOption(): Option {
  return new Option('--db <file>', 'the SQLite store')
    .argParser(parsePath)
    .default('.racecheck/races.db');
}

export function runOptions(): Option[] {
  return [
    new Option(
      '--jdk <dir>',
      'the JDK whose class library is run (default: JAVA_HOME, then PATH)',
    ).argParser(parsePath),
    new Option('--seed <n|random>', 'picks the schedule').argParser(parseSeed).default(0),
    new Option('--timeout <seconds>', 'stop, and report what was found').argParser(parseSeconds),
    storeOption(),
    new Option('--json <file>', 'also write the JSON report').argParser(parsePath),
    new Option('--detector <list>', `${DETECTORS.join(', ')}, or none`)
      .argParser(listOf(DETECTORS))
      .default(['fasttrack'], 'fasttrack'),
    new Option('--fail-on <list>', 'the kinds of finding that fail the run, or none')
      .argParser(listOf(PROVEN_KINDS))
      .default(PROVEN_KINDS, PROVEN_KINDS.join()),
    new Option('--stats', 'count accesses and checks'),
    new Option('--no-compile', 'use the interpreter only'),
    new Option(
      '--compile-threshold <n>',
      'compile a method after this many calls or loop turns',
    ).argParser(parseCount),
    new Option('--dump-compiled <dir>', 'write the JavaScript of each compiled method').argParser(
      parsePath,
    ),
  ];
}
