import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { Random } from '../../vm/random.js';
import type { Move, Strategy } from '../../vm/search/strategy.js';
import { moveThatGoesOn } from './moves.js';

/** A thread is drawn at one move in so many. Drawing at each would seldom let one get far ahead. */
const MOVES_PER_DRAW = [1, 1, 2, 4, 16];

/** A random walk. */
export class RandomWalk implements Strategy {
  private readonly movesPerDraw: number;
  private last: ThreadRecord | null = null;

  constructor(private readonly random: Random) {
    this.movesPerDraw = MOVES_PER_DRAW[random.below(MOVES_PER_DRAW.length)];
  }

  choose(moves: readonly Move[]): Move {
    const { random } = this;
    const own = random.below(this.movesPerDraw) > 0 ? moveThatGoesOn(moves, this.last) : undefined;
    const move = own ?? moves[random.below(moves.length)];
    this.last = move.thread;
    return move;
  }
}
