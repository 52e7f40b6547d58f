/**
 * Ownership states: von Praun and Gross, "Object Race Detection" (2001), Figure 4. The unit is the
 * whole object. Its first two owners use it freely; after that, it is a conflict if it is modified
 * and no one lock is held at every access.
 *
 * Departures from the paper: Virgin is not told from Exclusive, since no event marks a constructor's
 * end; and a thread that was started after an access, or has joined its thread, inherits the object.
 */
import type {
  Detector,
  DetectorContext,
  DetectorDefinition,
  RaceSide,
} from '../instrumentation/events/detector.js';
import type { Cells, Holder } from '../instrumentation/events/holder.js';
import type { Access } from '../instrumentation/events/place.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import { intersection, type Lockset, protectingLocks } from './locksets.js';
import { ThreadClocks } from './thread-clocks.js';

const NAME = 'object';

type State = 'exclusive' | 'exclusive2' | 'shared-read' | 'shared-modified' | 'conflict';

interface Ownership {
  state: State;
  /** Held at every access since the object became shared. */
  locks: Lockset;
  /** Each thread's last access, and its last write, since the object was last inherited. */
  readonly accesses: Map<ThreadRecord, RaceSide>;
  readonly writes: Map<ThreadRecord, RaceSide>;
  owner: ThreadRecord;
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
    const { thread, kind } = side;
    const states = (holder.notes().states ??= []);
    let ownership = states[this.slot] as Ownership | undefined;
    if (ownership?.state === 'conflict') return;
    if (ownership === undefined || this.inherits(thread, ownership))
      states[this.slot] = ownership = ownedBy(thread);
    this.advance(ownership, side);
    const earlier = lastOfOthers(kind === 'write' ? ownership.accesses : ownership.writes, thread);
    if (
      ownership.state === 'shared-modified' &&
      ownership.locks.length === 0 &&
      earlier !== undefined
    ) {
      ownership.state = 'conflict';
      this.context.report({
        kind: 'object-race',
        detector: NAME,
        holder,
        index,
        earlier,
        later: side,
      });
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
  create: (context) => new ObjectRaces(context),
};
