/**
 * The points at which a thread can be held up, in an order that comes to each before it repeats one.
 * Threads that begin at the same instruction form a group, and the groups take turns. So a hundred
 * workers get as many tries between them as the one thread that checks their work.
 */
import { entryOf } from '../../instrumentation/entry-of.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { mix, type Random } from '../../vm/random.js';
import { siteKey } from '../../vm/search/racy-accesses.js';
import type { Move } from '../../vm/search/strategy.js';

/** Steps of this fraction of a length spread evenly over it, however few are taken. */
const GOLDEN_SECTION = 0.618;
/** The first pass over a long thread counts as early only for so many points. */
const EARLY_POINTS = 64;

/** A thread, after so many of its moves. */
export interface Point {
  readonly threadId: number;
  readonly position: number;
}

interface Group {
  readonly threadIds: number[];
  /** The most moves that one of them has made. */
  length: number;
}

interface Track {
  start: Place | null;
  length: number;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function strideFor(length: number): number {
  let stride = Math.ceil(length * GOLDEN_SECTION);
  while (greatestCommonDivisor(stride, length) !== 1) stride++;
  return stride;
}

function tracksOf(moves: readonly Move[]): Map<ThreadRecord, Track> {
  const tracks = new Map<ThreadRecord, Track>();
  for (const { kind, thread, operation } of moves) {
    if (kind !== 'run') continue;
    const track = entryOf(tracks, thread, (): Track => ({ start: null, length: 0 }));
    track.start ??= operation.place.applicationPlace;
    track.length++;
  }
  return tracks;
}

export class Sweep {
  private readonly groups = new Map<string, Group>();

  constructor(private readonly seed: number) {}

  get isEmpty(): boolean {
    return this.groups.size === 0;
  }

  get largestGroup(): number {
    return Math.max(0, ...[...this.groups.values()].map(({ threadIds }) => threadIds.length));
  }

  learnFrom(moves: readonly Move[]): void {
    for (const [{ id }, { start, length }] of tracksOf(moves)) {
      const key = siteKey(start?.site ?? null);
      const group = entryOf(this.groups, key, (): Group => ({ threadIds: [], length: 0 }));
      if (!group.threadIds.includes(id)) group.threadIds.push(id);
      group.length = Math.max(group.length, length);
    }
  }

  /** A thread of the group that was met last, or of the one `index` before it. */
  memberOfNewest(index: number): number {
    return [...this.groups.values()].reverse()[index % this.groups.size].threadIds[0];
  }

  /** `isEarly` is true in the first pass over the point's group. */
  pointAt(index: number, random: Random): Point & { readonly isEarly: boolean } {
    const groups = [...this.groups.values()];
    const { threadIds, length } = groups[index % groups.length];
    const step = Math.floor(index / groups.length);
    return {
      threadId: threadIds[random.below(threadIds.length)],
      position: ((mix(this.seed) >>> 0) + step * strideFor(length)) % length,
      isEarly: step < Math.min(length, EARLY_POINTS),
    };
  }
}
