/**
 * The `redundant` filter in front of a lockset detector: TREE (Rajagopalan, "Efficient and precise
 * race detection", chapter 3). An access is dropped if its thread has made the same one, at the same
 * instruction, in the same concurrency context: under the same locks, with no message since.
 *
 * The context leaves out lock releases, which is why no happens-before detector may stand behind it.
 * TREE also drops an access that two other threads have made in the same context. Here a thread's
 * start is a message of its own, so no two threads have the same context, and that rule is left out.
 */
import type { Detector, DetectorDefinition } from '../events/detector.js';
import type { HeldLock } from '../events/held-locks.js';
import type { Cells, Holder, SyncVariable } from '../events/holder.js';
import { isLock } from '../policy/lock-or-message.js';
import type { Access } from '../events/place.js';
import type { ThreadRecord } from '../events/thread-record.js';
import type { Epoch } from '../events/epochs.js';

/** How many accesses are remembered for each variable. */
const CAPACITY = 4;

interface Seen {
  readonly access: Access;
  readonly isWrite: boolean;
  /** Stands for the thread, and the messages that it had sent and received. */
  readonly history: number;
}

function sameLocks(a: HeldLock | null, b: HeldLock | null): boolean {
  if (a === b || a === null || b === null) return a === b;
  return a.lock === b.lock && a.mode === b.mode && sameLocks(a.outer, b.outer);
}

/** Puts the filter, and a word for it, in front of a detector that uses locksets. */
export function behindTree(definition: DetectorDefinition): DetectorDefinition {
  if (!definition.usesLocksets) return definition;
  const { name, wordsPerVariable, epochWords, sharesShadows } = definition;
  return {
    name,
    wordsPerVariable: wordsPerVariable + 1,
    epochWords,
    sharesShadows,
    create: (context) => new Tree(definition.create(context), wordsPerVariable),
  };
}

class Tree implements Detector {
  /** By thread id. */
  private readonly histories: number[] = [];
  private historyCount = 0;

  /** `word` is the filter's own, after the detector's. */
  constructor(
    private readonly detector: Detector,
    private readonly word: number,
  ) {}

  read(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    if (this.isNew(thread, cells, at, access, false))
      this.detector.read(thread, cells, at, access, holder, index);
  }

  write(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    if (this.isNew(thread, cells, at, access, true))
      this.detector.write(thread, cells, at, access, holder, index);
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    if (!isLock(variable)) this.addMessage(thread);
    this.detector.acquire(thread, variable);
  }

  release(thread: ThreadRecord, variable: SyncVariable): void {
    if (!isLock(variable)) this.addMessage(thread);
    this.detector.release(thread, variable);
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    if (parent !== null) this.addMessage(parent);
    this.addMessage(child);
    this.detector.fork(parent, child);
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    this.addMessage(thread);
    this.detector.join(thread, ended);
  }

  isOrdered(epoch: Epoch, thread: ThreadRecord): boolean {
    return this.detector.isOrdered(epoch, thread);
  }

  private addMessage(thread: ThreadRecord): void {
    this.histories[thread.id] = ++this.historyCount;
  }

  private isNew(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    isWrite: boolean,
  ): boolean {
    const seen = (cells[at + this.word] || []) as readonly Seen[];
    const history = this.histories[thread.id];
    const matches = (other: Seen): boolean =>
      other.history === history &&
      other.isWrite === isWrite &&
      other.access.place.site === access.place.site &&
      sameLocks(other.access.locks, access.locks);
    if (seen.some(matches)) return false;
    cells[at + this.word] = [...seen.slice(1 - CAPACITY), { access, isWrite, history }];
    return true;
  }
}
