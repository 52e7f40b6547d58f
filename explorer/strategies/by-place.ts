/**
 * Gives each place in the application a random priority, and runs a thread at the highest. Threads that
 * run the same code are thereby treated alike: a hundred of them all wait at a place of low priority,
 * where a draw for each would let one through.
 */
import { entryOf } from '../../instrumentation/entry-of.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { Random } from '../../vm/random.js';
import type { Move, Strategy } from '../../vm/search/strategy.js';
import { highest, isPolling } from './moves.js';

const PRIORITIES = 2 ** 30;
/** The threads at the highest places may be waiting for the others, in a loop. */
const PATIENCE = 2000;
/** A place draws again at one in so many of its moves, so that some of a group get ahead. 0 is never. */
const MOVES_PER_DRAW = [0, 0, 0, 4, 32];

export class ByPlace implements Strategy {
  private readonly priorities = new Map<Place, number>();
  private readonly movesPerDraw: number;
  private last: ThreadRecord | null = null;
  private lowest = 0;
  private made = 0;

  constructor(private readonly random: Random) {
    this.movesPerDraw = MOVES_PER_DRAW[random.below(MOVES_PER_DRAW.length)];
  }

  choose(moves: readonly Move[]): Move {
    const { random, priorities, movesPerDraw } = this;
    if (++this.made % PATIENCE === 0) priorities.clear();
    const place = highest(moves, this.priorityOf).operation.place.blamed;
    const there = moves.filter(({ operation }) => operation.place.blamed === place);
    const own = there.find(({ thread, spins }) => thread === this.last && !spins);
    const move = own ?? there[random.below(there.length)];
    if (isPolling(move)) priorities.set(place, --this.lowest);
    else if (movesPerDraw > 0 && random.below(movesPerDraw) === 0) priorities.delete(place);
    this.last = move.thread;
    return move;
  }

  private readonly priorityOf = ({ operation }: Move): number =>
    entryOf(this.priorities, operation.place.blamed, this.draw);

  private readonly draw = (): number => this.random.below(PRIORITIES);
}
