/** The words for tests that were not checked, or did not end. Nothing here is escaped. */
import type { TestNotes, TestThread, UncheckedTest } from '../run-report.js';
import { counted, frameText } from './findings.js';

export function uncheckedHeading(tests: readonly UncheckedTest[]): string {
  return `Not checked: ${counted(tests.length, 'test')}`;
}

export function uncheckedText({ test, reason }: UncheckedTest): string {
  return `${test}: ${reason}`;
}

export function uncheckedLines({ uncheckedTests }: TestNotes = {}): string[] {
  if (uncheckedTests === undefined) return [];
  const items = uncheckedTests.map((each) => `  ${uncheckedText(each)}`);
  return [uncheckedHeading(uncheckedTests), ...items];
}

/** The idle threads of a pool have one stack, which is shown once. */
function threadLines(threads: readonly TestThread[]): string[] {
  const groups = new Map<string, TestThread[]>();
  for (const each of threads) {
    const key = JSON.stringify([each.state, each.stack]);
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return [...groups.values()].flatMap(([{ thread, state, stack }, ...alike]) => [
    `  Thread "${thread}"${alike.length > 0 ? ` and ${alike.length} more` : ''}, ${state}:`,
    ...stack.map((frame) => `    at ${frameText(frame)}`),
  ]);
}

export function stoppedLines({ stoppedIn }: TestNotes = {}): string[] {
  if (stoppedIn === undefined) return [];
  const { tests, threads } = stoppedIn;
  const noun = tests.length === 1 ? 'test' : 'tests';
  return [`Stopped in ${noun} ${tests.join(', ')}`, ...threadLines(threads)];
}
