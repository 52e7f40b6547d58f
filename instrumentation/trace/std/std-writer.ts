/**
 * Records the pipeline's events in the STD format, which has only locks, forks and joins. Any other
 * synchronization is written as an access to a variable of its own, under a lock of its own.
 */
import type { LockMode } from '../../events/held-locks.js';
import type { Cells, Holder, SyncVariable } from '../../events/holder.js';
import type { LockInspector } from '../../events/lock-inspector.js';
import type { Access, Place, Site } from '../../events/place.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import type { Recorder } from '../record/recorder.js';
import type { OutputFile } from '../trace-file.js';

const BUFFERED_LENGTH = 64 << 10;
const NO_LOCATION = 0;
/** Among a holder's numbers, that of its monitor. */
const MONITOR = -1;

export class StdWriter implements Recorder {
  private text = '';
  private count = 0;
  private readonly lines = new Map<Site | null, number>();
  /** A monitor that has been acquired, and is written now unless it is about to be `locked`. */
  private entering: { readonly thread: ThreadRecord; readonly lock: Holder } | null = null;
  /** The monitor whose release is expected next, having been written when it was `unlocked`. */
  private leaving: Holder | null = null;

  constructor(
    readonly file: OutputFile,
    readonly inspector: LockInspector,
    private readonly slot: number,
  ) {}

  read(
    thread: ThreadRecord,
    _: Cells,
    _at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.event(thread, `r(V${this.numberOf(holder, index)})`, this.locationOf(access.place));
  }

  write(
    thread: ThreadRecord,
    _: Cells,
    _at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.event(thread, `w(V${this.numberOf(holder, index)})`, this.locationOf(access.place));
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    if (variable.kind !== 'monitor' || variable.holder === null)
      return this.guarded(thread, 'r', variable);
    this.flushEntering();
    this.entering = { thread, lock: variable.holder };
  }

  release(thread: ThreadRecord, variable: SyncVariable): void {
    if (variable.kind !== 'monitor' || variable.holder === null)
      return this.guarded(thread, 'w', variable);
    if (this.leaving !== variable.holder) this.passThrough(thread, variable.holder);
    this.leaving = null;
  }

  foundUnreleased(thread: ThreadRecord, variable: SyncVariable): void {
    if (variable.kind !== 'monitor') this.guarded(thread, 'r', variable);
  }

  /** A lock of `java.util.concurrent` shows as the atomic operations that it is made of. */
  locked(thread: ThreadRecord, lock: Holder, mode: LockMode): void {
    if (mode !== 'monitor') return;
    if (this.entering?.lock === lock && this.entering.thread === thread) this.entering = null;
    this.event(thread, `acq(L${this.numberOf(lock, MONITOR)})`, this.locationOf(thread.lockingAt));
  }

  unlocked(thread: ThreadRecord, lock: Holder, mode: LockMode): void {
    if (mode !== 'monitor') return;
    this.event(thread, `rel(L${this.numberOf(lock, MONITOR)})`);
    this.leaving = lock;
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    if (parent === null) return;
    this.event(parent, `fork(T${child.id - 1})`, this.locationOf(child.startedAt));
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    this.event(thread, `join(T${ended.id - 1})`);
  }

  isOrdered(): boolean {
    return true;
  }

  close(): void {
    this.flushEntering();
    this.file.write(this.text);
    this.file.close();
  }

  private guarded(thread: ThreadRecord, kind: 'r' | 'w', variable: SyncVariable): void {
    const number = (variable.states[this.slot] ??= this.count++) as number;
    this.event(thread, `acq(L${number})`);
    this.event(thread, `${kind}(V${number})`);
    this.event(thread, `rel(L${number})`);
  }

  private passThrough(thread: ThreadRecord, lock: Holder): void {
    this.event(thread, `acq(L${this.numberOf(lock, MONITOR)})`);
    this.event(thread, `rel(L${this.numberOf(lock, MONITOR)})`);
  }

  private flushEntering(): void {
    const { entering } = this;
    this.entering = null;
    if (entering !== null) this.passThrough(entering.thread, entering.lock);
  }

  private event(thread: ThreadRecord, operation: string, location = NO_LOCATION): void {
    this.flushEntering();
    this.text += `T${thread.id - 1}|${operation}|${location}\n`;
    if (this.text.length < BUFFERED_LENGTH) return;
    this.file.write(this.text);
    this.text = '';
  }

  private numberOf(holder: Holder, index: number): number {
    const states = (holder.notes().states ??= []);
    const numbers = (states[this.slot] ??= []) as number[];
    return (numbers[index - MONITOR] ??= this.count++);
  }

  /** The application's source line. */
  private locationOf(place: Place | null): number {
    const site = place?.applicationPlace?.site ?? null;
    let line = this.lines.get(site);
    if (line === undefined) this.lines.set(site, (line = site?.frame().line ?? NO_LOCATION));
    return line;
  }
}
