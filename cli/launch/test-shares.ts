/**
 * Splits the selected classes among shards and jobs. The split depends only on the classes, so every
 * machine makes the same one, and each class is in exactly one share.
 */
import type { Share } from '../options/search-options.js';
import type { SelectedClass } from './test-selection.js';

/** Nested classes stay with their outermost class, which may be what runs them. */
function outermostName({ name }: SelectedClass): string {
  return name.replace(/(?<=[^.])[$#].*/, '');
}

function sortedNames(classes: readonly SelectedClass[]): string[] {
  return [...new Set(classes.map(outermostName))].sort();
}

/** The greatest number of shares of which none is empty. */
export function mostShares(classes: readonly SelectedClass[]): number {
  const withTests = classes.filter(({ showsTests }) => showsTests);
  return sortedNames(withTests.length > 0 ? withTests : classes).length;
}

/**
 * Deals the classes out in turn, in the order of their names. Those that show tests go first, so that
 * helper classes neither upset the balance nor make up a share by themselves.
 */
export function shareOf(classes: readonly SelectedClass[], [index, count]: Share): SelectedClass[] {
  const withTests = sortedNames(classes.filter(({ showsTests }) => showsTests));
  const inTurn = [...new Set([...withTests, ...sortedNames(classes)])];
  const shares = Math.min(count, mostShares(classes));
  const dealt = new Set(inTurn.filter((_, at) => at % shares === index - 1));
  return classes.filter((each) => dealt.has(outermostName(each)));
}
