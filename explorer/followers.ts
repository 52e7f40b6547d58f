/** Strategies that follow a written schedule. Past its end, they preempt nobody. */
import type { ScriptEntry } from '../detectors/findings.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import type { Move, MoveKind, Strategy } from '../vm/search/strategy.js';
import { quietMove, runsOf } from './strategies/moves.js';
import { DETAILED_ENTRIES, landmarkOf } from './transcript.js';

/** So many moves in a row. With `Infinity`, the thread goes on until it waits, spins or ends. */
export interface Stretch {
  readonly kind: MoveKind;
  readonly threadId: number;
  readonly count: number;
}

/** Passes over what cannot be done, as a schedule that has been cut about needs. */
export class LooseFollower implements Strategy {
  private position = 0;
  private made = 0;
  private last: ThreadRecord | null = null;

  /** `afterwards` takes over at their end. */
  constructor(
    private readonly stretches: readonly Stretch[],
    private readonly afterwards?: Strategy,
  ) {}

  choose(moves: readonly Move[]): Move {
    const move =
      this.writtenMove(moves) ?? this.afterwards?.choose(moves) ?? quietMove(moves, this.last);
    if (move.kind === 'run') this.last = move.thread;
    return move;
  }

  private writtenMove(moves: readonly Move[]): Move | undefined {
    for (; this.position < this.stretches.length; this.position++, this.made = 0) {
      const { kind, threadId, count } = this.stretches[this.position];
      if (this.made === count) continue;
      if (moves[0].kind === 'notify' && kind !== 'notify') return undefined;
      const move = moves.find((each) => each.kind === kind && each.thread.id === threadId);
      if (move === undefined || (move.spins && count === Infinity)) continue;
      this.made++;
      return move;
    }
    return undefined;
  }
}

function placeText([landmark, line]: readonly string[]): string {
  return line === '' ? landmark : `${landmark} (${line})`;
}

function moveOf([kind, threadId]: ScriptEntry, moves: readonly Move[]): Move | undefined {
  return moves.find((each) => each.kind === kind && each.thread.id === threadId);
}

function arrivalText(move: Move): string {
  return `thread "${move.thread.name()}" came to ${placeText(landmarkOf(move))}`;
}

/**
 * The moves that a test framework makes between tests depend on who listens to it, and on identity
 * hashes. They differ between releases of racecheck's runner, and are no change of the program.
 */
function isFrameworks(landmark: string): boolean {
  return / in (?:junit|org\.junit|racecheck\.runner)\./.test(landmark);
}

/**
 * Follows a script move for move, and notes the first place where the program does not. Only a
 * test framework may make more moves than are written, or fewer.
 */
export class ExactFollower implements Strategy {
  private position = 0;
  private made = 0;
  private step = 0;
  private divergence: string | undefined;
  private last: ThreadRecord | null = null;

  constructor(private readonly entries: readonly ScriptEntry[]) {}

  choose(moves: readonly Move[]): Move {
    const followed = this.divergence
      ? undefined
      : (this.unwrittenMove(moves) ?? this.writtenMove(moves));
    const move = followed ?? quietMove(moves, this.last);
    if (move.kind === 'run') this.last = move.thread;
    return move;
  }

  /** Once the run is over: where it left the script, in a clause. */
  whereDiverged(): string | undefined {
    const entry = this.entries.slice(this.position).find((each) => !isFrameworks(each[3]));
    if (this.divergence !== undefined || entry === undefined) return this.divergence;
    return this.describe(entry, 'the program had ended, or had only one thread left');
  }

  /** Passes over the framework's entries that do not come, and returns a move that it makes instead. */
  private unwrittenMove(moves: readonly Move[]): Move | undefined {
    for (; ; [this.position, this.made] = [this.position + 1, 0]) {
      const entry = this.entries.at(this.position);
      const own = entry && moveOf(entry, moves);
      // A late entry stands for moves at many landmarks, and names only the first.
      const isUnnamed = this.made > 0 && this.position >= DETAILED_ENTRIES - 1;
      if (own && (isUnnamed || landmarkOf(own)[0] === entry[3])) return undefined;
      if (entry === undefined || !isFrameworks(entry[3])) {
        return (own ? [own] : runsOf(moves)).find(
          (move) => !move.spins && isFrameworks(landmarkOf(move)[0]),
        );
      }
    }
  }

  private writtenMove(moves: readonly Move[]): Move | undefined {
    const entry = this.entries.at(this.position);
    if (entry === undefined) {
      this.divergence = `after its last move: ${arrivalText(moves[0])}`;
      return undefined;
    }
    const [, , count, landmark] = entry;
    const move = moveOf(entry, moves);
    if (move === undefined || (this.made === 0 && landmarkOf(move)[0] !== landmark)) {
      const instead = move
        ? arrivalText(move)
        : 'that thread was waiting, had ended or did not exist';
      this.divergence = this.describe(entry, instead);
      return undefined;
    }
    this.step++;
    if (++this.made === count) [this.position, this.made] = [this.position + 1, 0];
    return move;
  }

  private describe([, , , ...landmark]: ScriptEntry, instead: string): string {
    return `at move ${this.step + 1}, which was to be ${placeText(landmark)}: ${instead}`;
  }
}
