/**
 * Stops one thread at a given point, while the others run and their timeouts fire. It can also go on
 * from there in lock step with them: a move of its own for each of theirs that conflicts with it.
 * That reaches a window of a few moves deep inside a run, which independent random choices seldom do.
 */
import type { Move, Operation, Strategy } from '../../vm/search/strategy.js';
import { conflict, isPolling } from './moves.js';
import type { Point } from './sweep.js';

/** The others may be waiting for the thread, in a loop. */
const PATIENCE = 2000;

export interface HoldUpTerms extends Point {
  /** Whether the thread goes to its point ahead of the others. */
  readonly rushes: boolean;
  /** It is held until the others have made so many moves that conflict with its next, or cannot move. */
  readonly rivalMoves: number;
  /** How many times it is held. */
  readonly rounds: number;
}

export class HoldUp implements Strategy {
  private made = 0;
  private round = 0;
  private rivalMoves = 0;
  private waited = 0;
  /** What it was last held in front of, while it is on its way to the next such operation. */
  private contended: Operation | undefined;

  /** `others` makes all the choices that are left. */
  constructor(
    private readonly others: Strategy,
    private readonly terms: HoldUpTerms,
  ) {}

  choose(moves: readonly Move[]): Move {
    const { threadId, position, rounds } = this.terms;
    if (this.round === rounds || moves[0].kind === 'notify') return this.others.choose(moves);
    const own = moves.find(({ kind, thread }) => kind === 'run' && thread.id === threadId);
    if (this.made < position) return this.approach(own, moves);
    if (own === undefined) return this.others.choose(moves);
    if (this.isOnItsWay(own, moves)) return own;
    return this.rivalOf(own, moves) ?? this.release(own);
  }

  /** While the thread cannot run, the oldest that can is the likeliest to start it or give it work. */
  private approach(own: Move | undefined, moves: readonly Move[]): Move {
    const favourite = own ?? moves[0];
    const isUnbounded = own === undefined || this.terms.position === Infinity;
    if (isUnbounded) this.waited++;
    const isPatient = !isUnbounded || this.waited < PATIENCE;
    const rushes = this.terms.rushes && isPatient && !isPolling(favourite);
    const move = rushes ? favourite : this.others.choose(moves);
    if (move === own && ++this.made === this.terms.position) this.waited = 0;
    return move;
  }

  private isOnItsWay({ operation, spins }: Move, moves: readonly Move[]): boolean {
    if (this.contended === undefined) return false;
    const isContended =
      operation.holder === this.contended.holder ||
      moves.some((move) => move.operation !== operation && conflict(move.operation, operation));
    if (isContended || spins || ++this.waited > PATIENCE) this.contended = undefined;
    return this.contended !== undefined;
  }

  /** Undefined once the thread has been held for long enough. */
  private rivalOf(own: Move, moves: readonly Move[]): Move | undefined {
    if (this.rivalMoves >= this.terms.rivalMoves || ++this.waited > PATIENCE) return undefined;
    const rest = moves.filter(({ thread }) => thread !== own.thread);
    if (!rest.some(({ kind, spins }) => kind === 'run' && !spins)) {
      const timeout = rest.find(({ kind, isLate }) => kind === 'timeout' && !isLate);
      if (timeout !== undefined || rest[0]?.kind !== 'run') return timeout;
    }
    const move = this.others.choose(rest);
    if (move.kind === 'run' && conflict(move.operation, own.operation)) this.rivalMoves++;
    return move;
  }

  private release(own: Move): Move {
    this.round++;
    this.rivalMoves = 0;
    this.contended = own.operation;
    return own;
  }
}
