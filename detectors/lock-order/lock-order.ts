/** Predicts deadlocks from the order in which threads took monitors and `java.util.concurrent` locks. */
import type { Detector, DetectorDefinition } from '../../instrumentation/events/detector.js';
import { entryOf } from '../../instrumentation/entry-of.js';
import type { LockMode } from '../../instrumentation/events/held-locks.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Listener } from '../../instrumentation/events/listener.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { StuckThreadRecord } from '../../instrumentation/events/stuck-thread.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { deadlockFinding, deadlockId } from '../deadlock-finding.js';
import type { Describer } from '../describer.js';
import type { Deadlock } from '../findings.js';
import { Cycles } from './cycles.js';
import { Dependencies, type Dependency } from './dependencies.js';

export const LOCK_ORDER = 'lock-order';

const LIMIT_WARNING = 'lock-order met too many combinations of locks, and may have missed cycles';
/** The JDK's methods that give up, where others would wait. */
const ATTEMPT = /^try(Lock|ReadLock|WriteLock|ConvertTo\w+)$/;

function isAttempt(place: Place): boolean {
  for (const site of place.sites()) {
    const { jdk, method } = site.frame();
    if (!jdk || ATTEMPT.test(method)) return jdk;
  }
  return false;
}

/** The first cycle for each set of places. */
function* distinctCycles(cycles: Cycles): Generator<Dependency[]> {
  const seen = new Set<string>();
  const numbers = new Map<Place, number>();
  for (const cycle of cycles.all()) {
    const places = cycle.map(({ place }) => entryOf(numbers, place, () => numbers.size));
    const key = [...new Set(places)].sort().join();
    if (!seen.has(key)) yield cycle;
    seen.add(key);
  }
}

function stuckThreads(cycle: readonly Dependency[]): StuckThreadRecord[] {
  return cycle.map(({ thread, place, lock, mode, locks }, at) => ({
    thread,
    place,
    locks,
    kind: mode === 'monitor' ? 'monitor' : 'park',
    target: lock,
    heldBy: cycle[(at + 1) % cycle.length].thread,
  }));
}

/** Add it to the pipeline's listeners, and its `definition` to the detectors. */
export class LockOrder implements Listener {
  readonly ignoresAllocations = true;
  private readonly dependencies = new Dependencies();
  private readonly attempts = new WeakMap<Place, boolean>();

  readonly definition: DetectorDefinition = {
    name: LOCK_ORDER,
    wordsPerVariable: 0,
    sharesShadows: true,
    create: (): Detector => ({
      read() {},
      write() {},
      acquire() {},
      release() {},
      fork: (parent, child) => this.dependencies.fork(parent, child),
      join: (thread, ended) => this.dependencies.join(thread, ended),
      isOrdered: () => true,
    }),
  };

  locked(thread: ThreadRecord, lock: Holder, mode: LockMode): void {
    const { lockingAt: place, locks } = thread;
    if (place === null || !locks?.outer) return;
    if (mode !== 'monitor' && !this.attempts.has(place)) this.attempts.set(place, isAttempt(place));
    if (!this.attempts.get(place)) this.dependencies.add(thread, lock, mode, place, locks.outer);
  }

  /** Where the threads of each cycle would wait. */
  *waitingPlaces(): Generator<Place[]> {
    for (const cycle of distinctCycles(new Cycles(this.dependencies.all)))
      yield cycle.map(({ place }) => place);
  }

  /** One for each set of lines, with the id that the deadlock itself would have. */
  findings(describer: Describer, warn: (message: string) => void): Deadlock[] {
    const cycles = new Cycles(this.dependencies.all);
    const byId = new Map<string, Deadlock>();
    for (const cycle of distinctCycles(cycles)) {
      const stuck = stuckThreads(cycle);
      const id = deadlockId(stuck, describer);
      if (!byId.has(id)) byId.set(id, { ...deadlockFinding(stuck, describer), kind: LOCK_ORDER });
    }
    if (!cycles.isComplete || !this.dependencies.isComplete) warn(LIMIT_WARNING);
    return [...byId.values()];
  }
}
