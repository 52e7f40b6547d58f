/** The ways in which Java lets a wait end, or time pass, while other threads could still run. */
import { Mode } from '../../instrumentation/events/mode.js';
import type { Place, Site } from '../../instrumentation/events/place.js';
import type { MethodSite } from '../code/method-site.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import { isHarnessWork } from './tests/harness-work.js';
import type { Move, MoveKind } from './strategy.js';

/** More would only repeat what these have shown. */
const MAX_SPURIOUS = 2;
/** A loop that waits for the clock would otherwise make a move of each reading. */
const MAX_STOPS_PER_READING = 16;
const SHARE_OF_TEST_TIMEOUT = 0.25;
const WAITING_CLASSES = new Set([
  'java/lang/Object',
  'java/util/concurrent/TimeUnit',
  'java/util/concurrent/locks/LockSupport',
  'jdk/internal/misc/Unsafe',
  'sun/misc/Unsafe',
]);
const CLOCK_CLASSES = /^java\/(time\/|util\/(Date|\w*Calendar)|lang\/System$)/;

const isWaitingClass = (name: string): boolean => WAITING_CLASSES.has(name);
const isClockClass = (name: string): boolean => CLOCK_CLASSES.test(name);

/**
 * Whether the application makes a call itself, or `through` classes that only pass it on. The JDK's
 * own waits all stand in loops, and those allow for time that passes.
 */
function isApplicationCall(place: Place | null, through: (className: string) => boolean): boolean {
  if (place === null || place.site === null) return false;
  if (place.mode === Mode.application) return true;
  const owner = (place.site as Partial<MethodSite>).method?.owner.name ?? '';
  return through(owner) && isApplicationCall(place.parent, through);
}

export function wakeUp(kind: MoveKind, thread: JavaThread): Move {
  const operation = { kind: 'wait', place: thread.waitPlace, holder: null, index: 0 } as const;
  return { kind, thread, operation, spins: false };
}

export class EarlyWakeUps {
  spuriousLeft = MAX_SPURIOUS;
  hasDelayed = false;
  private readonly readings = new Map<Site | null, number>();

  /** A timeout fires early when the other threads are held up, for at most this long in all. */
  constructor(
    private readonly vm: Vm,
    private delayLeftNanos: number,
  ) {}

  /** Whether a thread that is about to read the clock should stop, so that time may pass first. */
  offersDelayAt(thread: JavaThread, place: Place): boolean {
    if (!this.canDelay) return false;
    if (!isApplicationCall(place, isClockClass) || isHarnessWork(thread, place)) return false;
    const { site } = place.blamed;
    const count = this.readings.get(site) ?? 0;
    this.readings.set(site, count + 1);
    return count < MAX_STOPS_PER_READING;
  }

  addMovesTo(moves: Move[]): Move[] {
    const { live, clock } = this.vm.threads;
    const reader = this.canDelay && moves.find(({ operation }) => operation.kind === 'clock');
    if (reader) moves.push({ ...reader, kind: 'delay', spins: false });
    let soonest: JavaThread | undefined;
    for (const thread of live) {
      if (thread.wait === null || thread.system) continue;
      if (isHarnessWork(thread, thread.waitPlace)) {
        this.spareTimeout(thread);
        continue;
      }
      if (thread.deadline < (soonest?.deadline ?? Infinity)) soonest = thread;
      if (this.canWakeSpuriously(thread)) moves.push(wakeUp('spurious-wake-up', thread));
    }
    if (soonest === undefined) return moves;
    const isLate = soonest.deadline - clock.now > this.delayLeftNanos;
    moves.push({ ...wakeUp('timeout', soonest), isLate });
    return moves;
  }

  apply(move: Move): void {
    const { threads } = this.vm;
    const thread = move.thread as JavaThread;
    if (move.kind === 'spurious-wake-up') {
      this.spuriousLeft--;
      return threads.wake(thread);
    }
    // A delay takes all the time that is left, which passes any deadline that a shorter one would.
    const { now } = threads.clock;
    const until =
      move.kind === 'delay' ? now + this.delayLeftNanos : Math.max(now, thread.deadline);
    this.hasDelayed ||= move.kind === 'delay';
    this.delayLeftNanos -= until - now;
    threads.clock.now = until;
    threads.wakeDueTimers();
  }

  /** A test's own timeout is there to catch a hang, so delays leave most of it alone. */
  private spareTimeout({ deadline }: JavaThread): void {
    const spare = (deadline - this.vm.threads.clock.now) * SHARE_OF_TEST_TIMEOUT;
    this.delayLeftNanos = Math.min(this.delayLeftNanos, Math.floor(spare));
  }

  private get canDelay(): boolean {
    return !this.hasDelayed && this.delayLeftNanos > 0;
  }

  private canWakeSpuriously({ wait, waitPlace }: JavaThread): boolean {
    const canWake = wait?.kind === 'notify' || wait?.kind === 'park';
    return canWake && this.spuriousLeft > 0 && isApplicationCall(waitPlace, isWaitingClass);
  }
}
