/** The ways in which Java lets a wait end while other threads could still run. */
import { Mode } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { MethodSite } from '../code/method-site.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import { isHarnessWork } from './tests/harness-work.js';
import type { Move, MoveKind } from './strategy.js';

/** More would only repeat what these have shown. */
const MAX_SPURIOUS = 2;
const WAITING_CLASSES = new Set([
  'java/lang/Object',
  'java/util/concurrent/TimeUnit',
  'java/util/concurrent/locks/LockSupport',
  'jdk/internal/misc/Unsafe',
  'sun/misc/Unsafe',
]);

/** The JDK's own waits all stand in loops. */
function isApplicationWait(place: Place | null): boolean {
  if (place === null || place.site === null) return false;
  if (place.mode === Mode.application) return true;
  const owner = (place.site as Partial<MethodSite>).method?.owner.name ?? '';
  return WAITING_CLASSES.has(owner) && isApplicationWait(place.parent);
}

export function wakeUp(kind: MoveKind, thread: JavaThread): Move {
  const operation = { kind: 'wait', place: thread.waitPlace, holder: null, index: 0 } as const;
  return { kind, thread, operation, spins: false };
}

export class EarlyWakeUps {
  spuriousLeft = MAX_SPURIOUS;

  /** A timeout fires early when the other threads are held up, for at most this long in all. */
  constructor(
    private readonly vm: Vm,
    private delayLeftNanos: number,
  ) {}

  addMovesTo(moves: Move[]): Move[] {
    const { live, clock } = this.vm.threads;
    let soonest: JavaThread | undefined;
    for (const thread of live) {
      if (thread.wait === null || thread.system || isHarnessWork(thread, thread.waitPlace))
        continue;
      if (thread.deadline < (soonest?.deadline ?? Infinity)) soonest = thread;
      if (this.canWakeSpuriously(thread)) moves.push(wakeUp('spurious-wake-up', thread));
    }
    if (soonest === undefined) return moves;
    const isLate = soonest.deadline - clock.now > this.delayLeftNanos;
    return [...moves, { ...wakeUp('timeout', soonest), isLate }];
  }

  apply(move: Move): void {
    const { threads } = this.vm;
    const thread = move.thread as JavaThread;
    if (move.kind === 'spurious-wake-up') {
      this.spuriousLeft--;
      return threads.wake(thread);
    }
    const delay = Math.max(0, thread.deadline - threads.clock.now);
    this.delayLeftNanos -= delay;
    threads.clock.now = Math.max(threads.clock.now, thread.deadline);
    threads.wakeDueTimers();
  }

  private canWakeSpuriously({ wait, waitPlace }: JavaThread): boolean {
    const canWake = wait?.kind === 'notify' || wait?.kind === 'park';
    return canWake && this.spuriousLeft > 0 && isApplicationWait(waitPlace);
  }
}
