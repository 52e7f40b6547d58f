/**
 * Finds the chains of dependencies that could deadlock, as in iGoodlock (Joshi, Park, Sen and Naik,
 * 2009): each thread wants a lock that the next holds, no gate lock keeps two of them apart, and no
 * start or join does.
 */
import type { HeldLock } from '../../instrumentation/events/held-locks.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import { areConcurrent, type Dependency } from './dependencies.js';

/** The number of chains grows exponentially, so shorter ones go first, within this many tries. */
const MAX_TRIES = 5_000_000;

function excludes(a: HeldLock['mode'], b: HeldLock['mode'] | undefined): boolean {
  return b !== undefined && (a !== 'shared' || b !== 'shared');
}

function waitsFor(waiter: Dependency, holder: Dependency): boolean {
  return excludes(waiter.mode, holder.held.get(waiter.lock));
}

function canOverlap(a: Dependency, b: Dependency): boolean {
  if (a.thread === b.thread || !areConcurrent(a, b)) return false;
  return ![...a.held].some(([lock, mode]) => excludes(mode, b.held.get(lock)));
}

function groupBy(
  dependencies: readonly Dependency[],
  locksOf: (dependency: Dependency) => Iterable<Holder>,
): Map<Holder, Set<Dependency>> {
  const groups = new Map<Holder, Set<Dependency>>();
  for (const dependency of dependencies) {
    for (const lock of locksOf(dependency))
      groups.set(lock, (groups.get(lock) ?? new Set()).add(dependency));
  }
  return groups;
}

export class Cycles {
  isComplete = true;
  private readonly byHeld: Map<Holder, Set<Dependency>>;
  private readonly candidates: Dependency[];
  private readonly ranks: Map<Dependency, number>;
  private tries = 0;
  private hasLongerChains = true;

  constructor(dependencies: readonly Dependency[]) {
    this.byHeld = groupBy(dependencies, ({ held }) => held.keys());
    this.candidates = this.withoutDeadEnds(dependencies);
    this.ranks = new Map(this.candidates.map((each, rank) => [each, rank]));
  }

  /** Each cycle once, from its earliest dependency. */
  *all(): Generator<Dependency[]> {
    for (let length = 2; this.hasLongerChains && this.isComplete; length++) {
      this.hasLongerChains = false;
      for (const first of this.candidates) yield* this.extend([first], length);
    }
  }

  /** Leaves nothing of a program that takes its locks in one order. */
  private withoutDeadEnds(dependencies: readonly Dependency[]): Dependency[] {
    const byWanted = groupBy(dependencies, ({ lock }) => [lock]);
    const dead = new Set(dependencies.filter(({ lock }) => !this.byHeld.has(lock)));
    for (const dependency of dead) {
      for (const lock of dependency.held.keys()) {
        const holders = this.byHeld.get(lock) as Set<Dependency>;
        holders.delete(dependency);
        if (holders.size === 0) byWanted.get(lock)?.forEach((waiter) => dead.add(waiter));
      }
    }
    return dependencies.filter((each) => !dead.has(each));
  }

  private *extend(chain: Dependency[], length: number): Generator<Dependency[]> {
    const [first, last] = [chain[0], chain[chain.length - 1]];
    if (chain.length === length) {
      if (waitsFor(last, first)) yield chain;
      else this.hasLongerChains = true;
      return;
    }
    for (const next of this.byHeld.get(last.lock) ?? []) {
      if (++this.tries >= MAX_TRIES) this.isComplete = false;
      if (!this.isComplete) return;
      if ((this.ranks.get(next) as number) <= (this.ranks.get(first) as number)) continue;
      if (waitsFor(last, next) && chain.every((each) => canOverlap(each, next)))
        yield* this.extend([...chain, next], length);
    }
  }
}
