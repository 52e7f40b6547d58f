/** `lock-usage`: how the application's locks were really used. It reports no race. */
import type {
  Detector,
  DetectorContext,
  DetectorDefinition,
} from '../../instrumentation/events/detector.js';
import type { Cells, Holder } from '../../instrumentation/events/holder.js';
import type { Listener } from '../../instrumentation/events/listener.js';
import type { LockInspector } from '../../instrumentation/events/lock-inspector.js';
import type { Access } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { LockUsage } from '../findings.js';
import { ThreadClocks } from '../thread-clocks.js';
import { Guards, VariableGuard } from './guards.js';
import { LockGroups } from './lock-groups.js';

export const LOCK_USAGE = 'lock-usage';

/** Its clocks know only of start and join. */
export class LockUsageDetector extends ThreadClocks implements Detector, Listener {
  private readonly groups: LockGroups;
  private readonly guards: Guards;
  // These are by thread id.
  private readonly lastStarts: number[] = [];
  private readonly blockedOn: (Holder | null)[] = [];
  private readonly isWaiting: boolean[] = [];

  constructor(context: DetectorContext, inspector: LockInspector) {
    super(context);
    this.groups = new LockGroups(inspector, context.slot);
    this.guards = new Guards(this, this.groups, inspector);
  }

  read(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.onAccess(thread, cells, at, access, false, holder, index);
  }

  write(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.onAccess(thread, cells, at, access, true, holder, index);
  }

  override acquire(): void {}

  override release(): void {}

  override fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    if (parent !== null) this.lastStarts[parent.id] = parent.epoch;
    super.fork(parent, child);
  }

  lastStart(thread: ThreadRecord): number {
    return this.lastStarts[thread.id] ?? 0;
  }

  blocked(thread: ThreadRecord, lock: Holder): void {
    this.blockedOn[thread.id] = lock;
  }

  waits(thread: ThreadRecord): void {
    this.isWaiting[thread.id] = true;
  }

  locked(thread: ThreadRecord, lock: Holder): void {
    const hadToWait = this.blockedOn[thread.id] === lock;
    const hasWaited = this.isWaiting[thread.id];
    this.blockedOn[thread.id] = null;
    this.isWaiting[thread.id] = false;
    const tally = this.groups.taken(lock, thread.lockingAt);
    if (tally === undefined) return;
    const changesHands = tally.take(thread, hadToWait);
    const orders = changesHands && (tally.holderCount > 0 || !this.isOrdered(tally.leftIn, thread));
    if (orders || hasWaited) tally.group.isNeeded = true;
    tally.holderCount++;
  }

  unlocked(thread: ThreadRecord, lock: Holder): void {
    const tally = this.groups.tallyOf(lock);
    if (tally === undefined) return;
    tally.holderCount--;
    tally.leftIn = thread.epoch;
  }

  summary(): LockUsage {
    return {
      runs: 1,
      locks: this.groups.all
        .map((each) => each.summary())
        .sort((a, b) => b.acquisitions - a.acquisitions),
      ...this.guards.summary(),
    };
  }

  private onAccess(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    isWrite: boolean,
    holder: Holder,
    index: number,
  ): void {
    if (holder.fieldAt(index)?.jdk !== false || this.guards.isExempt(access)) return;
    const variable = (cells[at] ||= new VariableGuard()) as VariableGuard;
    this.guards.access(variable, thread, access, isWrite, holder, index);
  }
}

/** Its one word for a variable holds a `VariableGuard`. `created` must add it to the listeners. */
export function lockUsage(
  inspector: LockInspector,
  created: (detector: LockUsageDetector) => void,
): DetectorDefinition {
  return {
    name: LOCK_USAGE,
    wordsPerVariable: 1,
    create(context) {
      const detector = new LockUsageDetector(context, inspector);
      created(detector);
      return detector;
    },
  };
}
