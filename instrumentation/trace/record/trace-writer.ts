/** Records the pipeline's events in racecheck's own format. */
import type { Race } from '../../events/detector.js';
import type { Epoch, Epochs } from '../../events/epochs.js';
import { heldLocks, type LockMode } from '../../events/held-locks.js';
import type { Cells, Holder, SyncVariable } from '../../events/holder.js';
import type { SpeculationStep } from '../../events/listener.js';
import type { LockInspector } from '../../events/lock-inspector.js';
import type { Access } from '../../events/place.js';
import type { StuckThreadRecord } from '../../events/stuck-thread.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import { keyOf } from '../answers.js';
import { BlockWriter } from './block-writer.js';
import { Catalog, type PlaceEntry } from './catalog.js';
import {
  LOCK_MODES,
  OUTCOMES,
  QUIET_STATES,
  SPECULATION_STEPS,
  Tag,
  type TraceEnd,
  type TraceHeader,
  WAIT_KINDS,
} from '../format.js';
import { Freezes } from './freezes.js';
import { headerText } from '../header.js';
import { OmittedCalls, type Stretch } from './omitted-calls.js';
import type { Recorder } from './recorder.js';
import { RecordingInspector } from './recording-inspector.js';
import type { OutputFile } from '../trace-file.js';

export class TraceWriter implements Recorder {
  readonly inspector: RecordingInspector;
  readonly boundary: OmittedCalls | undefined;
  private readonly out: BlockWriter;
  private readonly catalog: Catalog;
  private readonly freezes: Freezes;
  /** Both are by thread id. A thread that the VM starts has no name until it runs Java code. */
  private readonly threads: number[] = [];
  private readonly names: (string | undefined)[] = [];
  private current: ThreadRecord | null = null;

  constructor(
    readonly file: OutputFile,
    header: TraceHeader,
    vm: LockInspector,
    epochs: Epochs,
    slot: number,
  ) {
    file.write(headerText(header));
    this.out = new BlockWriter(file);
    this.catalog = new Catalog(this.out, vm, slot);
    this.freezes = new Freezes(epochs);
    this.inspector = new RecordingInspector(vm, this.out, this.catalog);
    const { omitted } = header;
    if (omitted.length > 0) this.boundary = new OmittedCalls(omitted, (each) => this.call(each));
  }

  read(
    thread: ThreadRecord,
    _: Cells,
    _at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.access(Tag.Read, thread, access, holder, index);
  }

  write(
    thread: ThreadRecord,
    _: Cells,
    _at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.access(Tag.Write, thread, access, holder, index);
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    this.onVariable(Tag.Acquire, thread, variable);
  }

  release(thread: ThreadRecord, variable: SyncVariable): void {
    this.onVariable(Tag.Release, thread, variable);
  }

  foundUnreleased(thread: ThreadRecord, variable: SyncVariable): void {
    this.onVariable(Tag.Acquire, thread, variable);
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    this.boundary?.endStretch();
    const place = child.startedAt === null ? 0 : this.catalog.place(child.startedAt).id;
    this.out.begin(Tag.Thread).thing(this.numberOf(parent)).thing(place).flag(child.daemon);
    this.threads[child.id] = this.out.define();
    this.freezes.started(child);
    if (parent !== null) [parent, child].forEach((each) => this.updateName(each));
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    this.switchTo(thread).begin(Tag.Join).thing(this.numberOf(ended));
  }

  isOrdered(epoch: Epoch, thread: ThreadRecord): boolean {
    return this.freezes.isOrdered(epoch, thread);
  }

  locked(thread: ThreadRecord, lock: Holder, mode: LockMode): void {
    if (this.boundary?.takesLock(thread, lock)) return;
    this.inspector.isInterned(lock);
    const place = thread.lockingAt === null ? 0 : this.catalog.place(thread.lockingAt).id;
    this.onObject(Tag.Lock, thread, lock).member(LOCK_MODES, mode).thing(place);
  }

  unlocked(thread: ThreadRecord, lock: Holder, mode: LockMode): void {
    if (this.boundary?.takesUnlock(thread, lock)) return;
    this.onObject(Tag.Unlock, thread, lock).member(LOCK_MODES, mode);
  }

  blocked(thread: ThreadRecord, lock: Holder): void {
    if (!this.boundary?.isInside(thread)) this.onObject(Tag.Blocked, thread, lock);
  }

  waits(thread: ThreadRecord): void {
    if (!this.boundary?.isInside(thread)) this.switchTo(thread).begin(Tag.Wait);
  }

  notified(thread: ThreadRecord, waiter: ThreadRecord): void {
    this.switchTo(thread).begin(Tag.Notify).thing(this.numberOf(waiter));
  }

  froze(thread: ThreadRecord): void {
    if (!this.freezes.isNew(thread)) return;
    this.freezes.add(thread, this.switchTo(thread).begin(Tag.Freeze).define());
  }

  readFinal(thread: ThreadRecord, frozenAt: Epoch, value: Holder): void {
    if (!this.catalog.leadsToData(value)) return;
    const entry = this.catalog.object(value);
    if (entry.viewer === thread.id && entry.viewedAt === frozenAt) return;
    entry.viewer = thread.id;
    entry.viewedAt = frozenAt;
    this.catalog.describeGraph(value);
    this.onObject(Tag.ReadFinal, thread, value).thing(this.freezes.idOf(frozenAt));
  }

  speculated(thread: ThreadRecord, lock: Holder, step: SpeculationStep): void {
    const { id } = this.catalog.object(lock);
    this.switchTo(thread).beginMovable(Tag.Speculate).thing(id).member(SPECULATION_STEPS, step);
  }

  beganTransaction(thread: ThreadRecord): void {
    this.switchTo(thread).begin(Tag.Transaction);
  }

  quieted(thread: ThreadRecord): void {
    this.switchTo(thread).begin(Tag.Quiet).member(QUIET_STATES, thread.quietCall);
  }

  overlooked(thread: ThreadRecord, variable: SyncVariable): void {
    if (!this.boundary?.isInside(thread)) this.onVariable(Tag.Overlook, thread, variable);
  }

  ended(thread: ThreadRecord): void {
    this.updateName(thread);
    this.switchTo(thread).beginMovable(Tag.Ended);
  }

  sawRace({ earlier, later }: Race): void {
    this.out.beforeLastEvent(() => {
      for (const { thread } of [earlier, later]) this.updateName(thread);
    });
  }

  /** The switch tells these threads from those of a halt, which the end follows. */
  cycleClosed(threads: readonly StuckThreadRecord[]): void {
    this.boundary?.endStretch();
    for (const each of threads) this.stuck(each);
    this.current = null;
    this.switchTo(threads[0].thread);
  }

  close(end: TraceEnd, activity?: object): void {
    this.boundary?.endStretch();
    if (activity !== undefined)
      this.out.begin(Tag.Answer).string(keyOf('activity', [])).string(JSON.stringify(activity));
    if (end.outcome === 'deadlock') end.threads.forEach((each) => this.stuck(each));
    this.out.begin(Tag.End).member(OUTCOMES, end.outcome);
    if (end.outcome === 'exited') this.out.signed(end.exitCode);
    if (end.outcome === 'error') this.out.string(end.message);
    this.out.close();
  }

  private access(
    tag: Tag,
    thread: ThreadRecord,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    if (this.boundary?.takesObject(thread, holder, tag === Tag.Write)) return;
    const out = this.switchTo(thread);
    const place = this.catalog.place(access.place);
    const { id } = this.catalog.object(holder);
    const isDescribed = access.locks === null ? place.isDescribed : place.isDescribedUnderLock;
    if (!isDescribed) this.describe(place, thread, access, holder, index);
    out.beginMovable(tag).thing(place.id).thingAfter(place.lastObject, id);
    out.signed(index - place.lastIndex);
    place.lastObject = id;
    place.lastIndex = index;
  }

  /** Asks what any detector's report is likely to, since the one that reads the trace may not run now. */
  private describe(
    entry: PlaceEntry,
    thread: ThreadRecord,
    { place, locks }: Access,
    holder: Holder,
    index: number,
  ): void {
    const { inspector } = this;
    entry.isDescribed = true;
    entry.isDescribedUnderLock ||= locks !== null;
    if (place.applicationPlace === null) return;
    if (this.names[thread.id] === undefined) this.updateName(thread);
    inspector.testAt(thread, place);
    if (place.applicationPlace !== place || place.site === null) return;
    inspector.shapeOf(place.site);
    const field = holder.fieldAt(index);
    if (field === null) return;
    inspector.hasAnnotation(field, 'LazyInit');
    for (const { lock } of heldLocks(locks)) inspector.lockExpression(holder, index, lock);
  }

  private call({ thread, caller, objects, variables }: Stretch): void {
    const { catalog } = this;
    const lists = [false, true].flatMap((isChanged) => [
      [...objects].flatMap(([each, is]) => (is === isChanged ? catalog.object(each).id : [])),
      [...variables].flatMap(([each, is]) => (is === isChanged ? catalog.variable(each) : [])),
    ]);
    const place = catalog.place(caller).id;
    this.switchTo(thread).begin(Tag.Call).thing(place);
    for (const list of lists) this.out.things(list);
  }

  private stuck({ thread, place, kind, target, heldBy }: StuckThreadRecord): void {
    const { catalog, out } = this;
    const ids = [catalog.place(place).id, target === null ? 0 : catalog.object(target).id];
    this.updateName(thread);
    out.begin(Tag.Stuck).thing(this.numberOf(thread)).member(WAIT_KINDS, kind);
    out.thing(ids[0]).thing(ids[1]).thing(this.numberOf(heldBy));
  }

  private onVariable(tag: Tag, thread: ThreadRecord, variable: SyncVariable): void {
    if (this.boundary?.takesVariable(thread, variable, tag === Tag.Release)) return;
    const id = this.catalog.variable(variable);
    this.switchTo(thread).begin(tag).thing(id);
  }

  private onObject(tag: Tag, thread: ThreadRecord, holder: Holder): BlockWriter {
    const { id } = this.catalog.object(holder);
    return this.switchTo(thread).begin(tag).thing(id);
  }

  private switchTo(thread: ThreadRecord): BlockWriter {
    this.boundary?.endStretch();
    if (thread === this.current) return this.out;
    const previous = this.current;
    if (previous !== null && this.names[previous.id] !== undefined) this.updateName(previous);
    this.current = thread;
    return this.out.begin(Tag.Switch).thing(this.numberOf(thread));
  }

  private updateName(thread: ThreadRecord): void {
    const name = thread.name();
    if (name === this.names[thread.id]) return;
    this.names[thread.id] = name;
    this.out.begin(Tag.Name).thing(this.numberOf(thread)).string(name);
  }

  private numberOf(thread: ThreadRecord | null): number {
    return thread === null ? 0 : this.threads[thread.id];
  }
}
