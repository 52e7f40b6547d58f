/**
 * Probabilistic concurrency testing: Burckhardt, Kothari, Musuvathi and Nagarakatte (2010). The thread
 * of highest priority runs, and at a few random moves it drops to the lowest. So does one that spins.
 */
import { entryOf } from '../../instrumentation/entry-of.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { Random } from '../../vm/random.js';
import type { Move, Strategy } from '../../vm/search/strategy.js';
import { highest } from './moves.js';

const MAX_CHANGES = 4;
const PRIORITIES = 2 ** 30;

export class Pct implements Strategy {
  private readonly priorities = new Map<ThreadRecord, number>();
  private readonly changes = new Set<number>();
  private lowest = 0;
  private choices = 0;

  /** `expectedChoices` is how often a schedule has more than one thread to choose from. */
  constructor(
    private readonly random: Random,
    expectedChoices: number,
  ) {
    for (let count = 1 + random.below(MAX_CHANGES); count > 0; count--)
      this.changes.add(random.below(expectedChoices));
  }

  choose(moves: readonly Move[]): Move {
    const first = highest(moves, this.priorityOf);
    const isChange = moves.length > 1 && this.changes.has(this.choices++);
    if (isChange) this.priorities.set(first.thread, --this.lowest);
    const move = highest(moves, this.priorityOf);
    if (move.spins) this.priorities.set(move.thread, --this.lowest);
    return move;
  }

  private readonly priorityOf = ({ thread }: Move): number =>
    entryOf(this.priorities, thread, () => this.random.below(PRIORITIES));
}
