/**
 * Partial order sampling: Yuan, Yang and Gu (2018). Each pending operation has a random priority, and
 * the highest goes first. Those that conflict with it draw again.
 */
import { entryOf } from '../../instrumentation/entry-of.js';
import type { Random } from '../../vm/random.js';
import type { Move, Operation, Strategy } from '../../vm/search/strategy.js';
import { conflict, highest } from './moves.js';

export class Pos implements Strategy {
  private readonly priorities = new Map<Operation, number>();

  constructor(private readonly random: Random) {}

  choose(moves: readonly Move[]): Move {
    const move = highest(moves, this.priorityOf);
    this.priorities.delete(move.operation);
    for (const { operation } of moves) {
      if (conflict(operation, move.operation)) this.priorities.delete(operation);
    }
    return move;
  }

  private readonly priorityOf = ({ operation }: Move): number =>
    entryOf(this.priorities, operation, () => this.random.nextInt32());
}
