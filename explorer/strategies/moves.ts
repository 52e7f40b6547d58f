/** What strategies share about moves. */
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { Move, Operation, OperationKind } from '../../vm/search/strategy.js';

const READING: readonly OperationKind[] = ['read', 'inspect', 'clock'];

export function isReading({ kind }: Operation): boolean {
  return READING.includes(kind);
}

/** Whether the order of two operations can matter. */
export function conflict(a: Operation, b: Operation): boolean {
  return a.holder === b.holder && a.index === b.index && !(isReading(a) && isReading(b));
}

/** A loop that writes or locks may be getting somewhere, although it comes back to one place. */
export function isPolling({ spins, operation: { kind } }: Move): boolean {
  return spins && kind !== 'write' && kind !== 'lock';
}

export function highest(moves: readonly Move[], priorityOf: (move: Move) => number): Move {
  let [best, top] = [moves[0], -Infinity];
  for (const move of moves) {
    const priority = priorityOf(move);
    if (priority > top) [best, top] = [move, priority];
  }
  return best;
}

export function runsOf(moves: readonly Move[]): Move[] {
  return moves.filter(({ kind }) => kind === 'run');
}

/** The last thread's own move, unless it spins and so gives way of its own accord. */
export function moveThatGoesOn(
  moves: readonly Move[],
  last: ThreadRecord | null,
): Move | undefined {
  return moves.find(({ kind, thread, spins }) => kind === 'run' && thread === last && !spins);
}

/** The move that preempts nobody. Threads take turns, so it is fair to those that spin. */
export function quietMove(moves: readonly Move[], last: ThreadRecord | null): Move {
  const isNext = ({ kind, thread }: Move): boolean => kind === 'run' && thread.id > (last?.id ?? 0);
  return moveThatGoesOn(moves, last) ?? moves.find(isNext) ?? moves[0];
}
