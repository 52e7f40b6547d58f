/** Whether a variable has been handed from one thread to another, and how it could have been. */
import type { DetectorContext, Names, RaceSide } from '../../instrumentation/events/detector.js';
import type { Epoch, Epochs } from '../../instrumentation/events/epochs.js';
import type { SyncVariable } from '../../instrumentation/events/holder.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { EventList, Locksets } from './event-list.js';

/** How many locks and volatiles can be named in explanations. A power of two. */
const NAMED_CAPACITY = 4096;
const MAX_LISTED = 5;

interface ThreadMember {
  readonly locksets: Locksets;
  /** Takes the thread's place for what it acquires in quiet calls, and stands beside it inside them. */
  readonly quietMember: number;
  /** By thread id: the last epoch of that thread from which this one has acquired directly. */
  readonly handedBy: Map<number, number>;
}

interface VariableMember {
  readonly member: number;
  readonly variable: SyncVariable;
  lastReleaser: number;
  lastRelease: number;
  /** The last thread that acquired it since that release. */
  lastAcquirer: number;
}

/** The program cannot take the JDK's private volatiles, such as those that an ending thread writes. */
function isUsable({ kind, holder, index }: SyncVariable): boolean {
  if (kind !== 'volatile' || !holder?.fieldAt(index)?.jdk) return true;
  return holder.typeName().startsWith('java.util.concurrent.');
}

export class Handovers {
  protected readonly epochs: Epochs;
  private readonly slot: number;
  private readonly events = new EventList();
  /** By thread id. */
  private readonly threads: ThreadMember[] = [];
  private readonly named: VariableMember[] = [];
  private memberCount = 0;

  constructor({ epochs, slot }: DetectorContext) {
    this.epochs = epochs;
    this.slot = slot;
  }

  /** Whether the thread is in the lockset of the accesses made in `epoch`. */
  isOrdered(epoch: Epoch, thread: ThreadRecord): boolean {
    const owner = this.epochs.threadIdOf(epoch);
    // The first short circuit: the same thread.
    if (owner === thread.id || epoch === 0) return true;
    const { locksets } = this.threads[owner];
    const { locksets: own, handedBy, quietMember } = this.threads[thread.id];
    if (epoch <= locksets.latestWith(own.owner)) return true;
    // The third short circuit: the events of these two threads alone are enough.
    if (epoch <= (handedBy.get(owner) ?? 0)) return true;
    this.events.evaluate(locksets);
    if (epoch <= locksets.latestWith(own.owner)) return true;
    return thread.quietCall !== null && epoch <= locksets.latestWith(quietMember);
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    const released = variable.states[this.slot] as VariableMember | undefined;
    if (released === undefined || released.lastAcquirer === thread.id) return;
    const { locksets, handedBy, quietMember } = this.threads[thread.id];
    if (thread.withholds(variable))
      return this.events.append(released.member, quietMember, null, 0);
    released.lastAcquirer = thread.id;
    if (
      released.lastReleaser !== thread.id &&
      released.lastRelease > (handedBy.get(released.lastReleaser) ?? 0)
    ) {
      handedBy.set(released.lastReleaser, released.lastRelease);
    }
    this.events.append(released.member, locksets.owner, null, 0);
  }

  release(thread: ThreadRecord, variable: SyncVariable): void {
    const released = (variable.states[this.slot] ??= this.newMember(variable)) as VariableMember;
    const { locksets } = this.threads[thread.id];
    released.lastReleaser = thread.id;
    released.lastRelease = thread.epoch;
    // A thread learns nothing from its own release.
    if (released.lastAcquirer !== thread.id) released.lastAcquirer = 0;
    this.events.append(locksets.owner, released.member, locksets, thread.epoch);
    if (this.passOnWithheld(thread, released.member)) released.lastAcquirer = 0;
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    const locksets = new Locksets(this.memberCount++);
    this.threads[child.id] = { locksets, quietMember: this.memberCount++, handedBy: new Map() };
    if (parent === null) return;
    this.handOver(parent, child);
    this.passOnWithheld(parent, locksets.owner);
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    this.handOver(ended, thread);
  }

  /** What the earlier access's lockset held when the later thread turned out not to be in it. */
  protected explain(earlier: RaceSide, later: RaceSide, names: Names): string {
    const { locksets } = this.threads[earlier.thread.id];
    this.events.evaluate(locksets);
    const members = this.named.filter(({ member }) => locksets.latestWith(member) >= earlier.epoch);
    const ways = [
      ...new Set(
        members
          .map(({ variable }) => variable)
          .filter(isUsable)
          .map((variable) => names.syncVariable(variable)),
      ),
    ];
    const [first, second] = [earlier, later].map(({ thread }) => `"${names.thread(thread)}"`);
    if (ways.length === 0) {
      return `After its ${earlier.kind}, ${first} released no lock and wrote no volatile, so nothing could hand the variable to ${second}.`;
    }
    const listed =
      ways.slice(0, MAX_LISTED).join(', ') +
      (ways.length > MAX_LISTED ? ` or ${ways.length - MAX_LISTED} more` : '');
    const taken = ways.length === 1 ? 'did not take it' : 'took none of them';
    return `After the ${earlier.kind} by ${first}, the variable could have been handed over through ${listed}. ${second} ${taken} in between.`;
  }

  /** Returns false outside a quiet call. */
  private passOnWithheld(thread: ThreadRecord, target: number): boolean {
    if (thread.quietCall === null) return false;
    this.events.append(this.threads[thread.id].quietMember, target, null, 0);
    return true;
  }

  private handOver(from: ThreadRecord, to: ThreadRecord): void {
    const { locksets } = this.threads[from.id];
    const receiver = this.threads[to.id];
    receiver.handedBy.set(from.id, from.epoch);
    this.events.append(locksets.owner, receiver.locksets.owner, locksets, from.epoch);
  }

  private newMember(variable: SyncVariable): VariableMember {
    const member = this.memberCount++;
    const state = { member, variable, lastReleaser: 0, lastRelease: 0, lastAcquirer: 0 };
    return (this.named[member & (NAMED_CAPACITY - 1)] = state);
  }
}
