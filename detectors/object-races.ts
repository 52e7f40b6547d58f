/**
 * Ownership states: von Praun and Gross, "Object Race Detection" (2001), Figure 4. The unit is the
 * whole object. Its first two owners use it freely; after that, it is a conflict if it is modified
 * and no one lock is held at every access.
 *
 * Departures from the paper: Virgin is not told from Exclusive, since no event marks a constructor's
 * end; and a thread that was started after an access, or has joined its thread, inherits the object.
 */
import {
  type Detector,
  type DetectorContext,
  type DetectorDefinition,
  isSuppressed,
  type Race,
  type RaceSide,
} from '../instrumentation/events/detector.js';
import type { Cells, Holder } from '../instrumentation/events/holder.js';
import type { Access } from '../instrumentation/events/place.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import { intersection, type Lockset, protectingLocks } from './locksets.js';
import { ThreadClocks } from './thread-clocks.js';
import { isOptimistic } from '../instrumentation/memory-model/speculation.js';

const NAME = 'object';

type State = 'exclusive' | 'exclusive2' | 'shared-read' | 'shared-modified' | 'conflict';

interface Ownership {
  state: State;
  /** Held at every access since the object became shared. */
  locks: Lockset;
  /** Each thread's last access, and its last write, since the object was last inherited. */
  accesses: Map<ThreadRecord, RaceSide>;
  writes: Map<ThreadRecord, RaceSide>;
  owner: ThreadRecord;
}

/** Suppressed accesses are kept apart, as `second-shadow.ts` does for a detector's words. */
interface Ownerships {
  readonly unsuppressed: Ownership;
  /** Null until the first suppressed access. */
  all: Ownership | null;
}

function copyOf(ownership: Ownership): Ownership {
  const { accesses, writes } = ownership;
  return { ...ownership, accesses: new Map(accesses), writes: new Map(writes) };
}

function ownedBy(owner: ThreadRecord): Ownership {
  return { state: 'exclusive', locks: [], accesses: new Map(), writes: new Map(), owner };
}

function lastOfOthers(
  sides: Map<ThreadRecord, RaceSide>,
  thread: ThreadRecord,
): RaceSide | undefined {
  return [...sides.values()].findLast((side) => side.thread !== thread);
}

class ObjectRaces extends ThreadClocks implements Detector {
  constructor(private readonly context: DetectorContext) {
    super(context);
  }

  read(
    thread: ThreadRecord,
    _cells: Cells,
    _at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.onAccess({ kind: 'read', thread, epoch: thread.epoch, access }, holder, index);
  }

  write(
    thread: ThreadRecord,
    _cells: Cells,
    _at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.onAccess({ kind: 'write', thread, epoch: thread.epoch, access }, holder, index);
  }

  /** Only start and join order anything here. */
  override acquire(): void {}

  override release(): void {}

  private onAccess(side: RaceSide, holder: Holder, index: number): void {
    const { thread, kind, access } = side;
    if (kind === 'read' && isOptimistic(access)) return;
    const states = (holder.notes().states ??= []);
    const object = (states[this.slot] ??= {
      unsuppressed: ownedBy(thread),
      all: null,
    }) as Ownerships;
    if (access.place.isSuppressed) object.all ??= copyOf(object.unsuppressed);
    else this.check(object.unsuppressed, side, holder, index, () => true);
    if (object.all !== null) this.check(object.all, side, holder, index, isSuppressed);
  }

  private check(
    ownership: Ownership,
    side: RaceSide,
    holder: Holder,
    index: number,
    isToReport: (race: Race) => boolean,
  ): void {
    const { thread, kind } = side;
    if (ownership.state === 'conflict') return;
    if (this.inherits(thread, ownership)) Object.assign(ownership, ownedBy(thread));
    this.advance(ownership, side);
    const isUnguarded = ownership.state === 'shared-modified' && ownership.locks.length === 0;
    const others = kind === 'write' ? ownership.accesses : ownership.writes;
    const earlier = isUnguarded ? lastOfOthers(others, thread) : undefined;
    if (earlier !== undefined) {
      const race: Race = {
        kind: 'object-race',
        detector: NAME,
        holder,
        index,
        earlier,
        later: side,
      };
      // A race that the memory model excuses must not keep the next from being reported.
      if (isToReport(race) && this.context.report(race)) ownership.state = 'conflict';
    }
    ownership.accesses.set(thread, side);
    if (kind === 'write') ownership.writes.set(thread, side);
  }

  private inherits(thread: ThreadRecord, { state, owner, accesses }: Ownership): boolean {
    if (owner === thread && (state === 'exclusive' || state === 'exclusive2')) return false;
    for (const { epoch } of accesses.values()) {
      if (!this.isOrdered(epoch, thread)) return false;
    }
    return true;
  }

  private advance(ownership: Ownership, { thread, kind, access }: RaceSide): void {
    const { state } = ownership;
    if (state === 'exclusive' || state === 'exclusive2') {
      if (ownership.owner === thread) return;
      ownership.owner = thread;
      if (state === 'exclusive') return void (ownership.state = 'exclusive2');
    }
    const locks = protectingLocks(access, kind === 'write');
    ownership.locks = state === 'exclusive2' ? locks : intersection(ownership.locks, locks);
    ownership.state =
      kind === 'write' || state === 'shared-modified' ? 'shared-modified' : 'shared-read';
  }
}

export const objectRaces: DetectorDefinition = {
  name: NAME,
  wordsPerVariable: 0,
  usesLocksets: true,
  // An owner that comes back after another has had the object may only be repeating itself.
  needsRepeats: true,
  create: (context) => new ObjectRaces(context),
};
