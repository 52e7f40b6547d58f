/** Runs threads in the order of a predicted race's witness, as far as the program lets it. */
import type { Progress } from '../detectors/predict/progress.js';
import type { Leg } from '../detectors/predict/witness.js';
import { LOCKS_PACKAGE } from '../instrumentation/policy/lock-or-message.js';
import type { Place } from '../instrumentation/events/place.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import type { Move, Strategy } from '../vm/search/strategy.js';
import { quietMove } from './strategies/moves.js';

/** A leg is given up after so many moves in which its thread has made no progress. */
const PATIENCE = 200;
const UNLOCKING = /^(?:unlock|release|tryRelease|signal)/;

function isInUnlock(place: Place): boolean {
  for (const site of place.sites()) {
    const frame = site.frame();
    if (!frame.jdk) return false;
    if (frame.class.startsWith(LOCKS_PACKAGE) && UNLOCKING.test(frame.method)) return true;
  }
  return false;
}

/** What a witness takes to be part of the thread's last step: letting go, and waking the next. */
function isTail({ kind, operation }: Move): boolean {
  return kind === 'run' && (operation.kind === 'unpark' || isInUnlock(operation.place));
}

export class WitnessFollower implements Strategy {
  private position = 0;
  private stalled = 0;
  private lastProgress = -1;
  /** The threads that have run, the latest last. */
  private readonly recent = new Set<ThreadRecord>();
  private last: ThreadRecord | null = null;

  /** `legs` are of the `recorded` run, and `current` counts for the one that is being steered. */
  constructor(
    private readonly legs: readonly Leg[],
    private readonly recorded: Progress,
    private readonly current: Progress,
  ) {}

  choose(moves: readonly Move[]): Move {
    const wanted = this.wantedThread();
    if (moves[0].kind === 'notify') return this.firstNeeded(moves);
    const tail = moves.find((move) => move.thread === this.last && isTail(move));
    const move = tail ?? (wanted ? this.moveTowards(wanted, moves) : quietMove(moves, this.last));
    if (move.kind === 'run') {
      this.recent.delete(move.thread);
      this.recent.add((this.last = move.thread));
    }
    return move;
  }

  /** Undefined once the witness is over. Both accesses then come with nothing to order them. */
  private wantedThread(): ThreadRecord | undefined {
    for (; this.position < this.legs.length; this.position++, this.lastProgress = -1) {
      const leg = this.legs[this.position];
      const thread = this.current.counterpartOf(leg.thread, this.recorded);
      const progress = thread === undefined ? Infinity : this.current.of(thread);
      this.stalled = progress === this.lastProgress ? this.stalled + 1 : 0;
      this.lastProgress = progress;
      if (progress < leg.progress && this.stalled < PATIENCE) return thread;
    }
    return undefined;
  }

  /** A thread that waits needs time to pass, or else more from whoever ran last. */
  private moveTowards(wanted: ThreadRecord, moves: readonly Move[]): Move {
    const runOf = (thread: ThreadRecord): Move | undefined =>
      moves.find((move) => move.kind === 'run' && move.thread === thread);
    const own = runOf(wanted);
    if (own !== undefined && !(own.spins && this.stalled > PATIENCE / 2)) return own;
    const timeout = moves.find(({ kind }) => kind === 'timeout');
    const others = [...this.recent].filter((thread) => thread !== wanted);
    const latest = others.findLast(runOf);
    return timeout ?? (latest && runOf(latest)) ?? quietMove(moves, wanted);
  }

  private firstNeeded(moves: readonly Move[]): Move {
    for (let at = this.position; at < this.legs.length; at++) {
      const thread = this.current.counterpartOf(this.legs[at].thread, this.recorded);
      const move = moves.find((each) => each.thread === thread);
      if (move !== undefined) return move;
    }
    return moves[0];
  }
}
