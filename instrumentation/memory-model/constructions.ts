/**
 * JLS 17.5 promises nothing to a thread that gets an object before its constructor has ended. To such
 * an _early reader_ the final fields are like any others, and its reads of them are checked.
 *
 * The VM tells of the constructors that hand `this` to other code. A thread that is not ordered after
 * the end of one is an early reader on this evidence, of which the first that applies counts:
 *
 * | the reader                                                           | is early |
 * | -------------------------------------------------------------------- | -------- |
 * | reads while the constructor runs                                     | yes      |
 * | has raced for a reference that the builder stored after the end      | no       |
 * | has raced for a reference that the builder stored in the constructor | yes      |
 * | is ordered after a release or a thread start in the constructor      | yes      |
 * | none of these                                                        | no       |
 */
import { entryOf } from '../entry-of.js';
import type { Detector, Race } from '../events/detector.js';
import type { Holder } from '../events/holder.js';
import type { ThreadRecord } from '../events/thread-record.js';
import type { ElementChecks } from '../filters/span/element-checks.js';
import type { FinalFields } from './final-fields.js';
import type { Epoch } from '../events/epochs.js';

/** It is no epoch, and so is never a thread's `knownFreeze`. */
const RUNNING = -1;

/** One run of a constructor. */
export class Construction {
  endedAt = RUNNING;
  /** That of a superclass, which runs within this one. */
  inner: Construction | null = null;
  /** The last thread that was asked about, and the answer. */
  reader: ThreadRecord | null = null;
  isReaderEarly = false;

  /** `owner` stands for the class whose final fields it sets. */
  constructor(
    readonly owner: object,
    readonly builder: ThreadRecord,
    readonly begunAt: Epoch,
  ) {}
}

export interface Constructed {
  /** The outermost, which is the last to end. Null for an object that no such constructor made. */
  construction: Construction | null;
}

function constructionOf({ construction }: Constructed, owner: object): Construction | null {
  while (construction !== null && construction.owner !== owner) construction = construction.inner;
  return construction;
}

function holdsReference(holder: Holder, index: number): boolean {
  if (holder.isArray()) return holder.references()[Symbol.iterator]().next().done !== true;
  return holder.fieldAt(index)?.isReference === true;
}

export class Constructions {
  /** By reader, then writer: the epoch of the latest store of a reference that raced with a read. */
  private readonly racyStores = new Map<ThreadRecord, Map<ThreadRecord, number>>();

  constructor(
    private readonly finalFields: FinalFields,
    private readonly detectors: readonly Detector[],
    private readonly elements: ElementChecks,
  ) {}

  begin(thread: ThreadRecord, object: Constructed, owner: object): void {
    const construction = new Construction(owner, thread, this.finalFields.freeze(thread));
    const outermost = object.construction;
    if (outermost === null) return void (object.construction = construction);
    construction.inner = outermost.inner;
    outermost.inner = construction;
  }

  end(object: Constructed, owner: object, frozenAt: Epoch): void {
    const construction = constructionOf(object, owner);
    if (construction !== null) construction.endedAt = frozenAt;
  }

  /** Whether the thread's read of a final field that `owner` declares is to be checked. */
  isEarlyReader(thread: ThreadRecord, object: Constructed, owner: object): boolean {
    const construction = constructionOf(object, owner);
    if (construction === null || this.follows(thread, construction)) return false;
    if (construction.reader !== thread) {
      construction.reader = thread;
      construction.isReaderEarly = this.hasEvidence(thread, construction);
    }
    return construction.isReaderEarly;
  }

  /** Whether the thread made the object, or is ordered after the constructor's end. */
  follows(thread: ThreadRecord, { builder, endedAt }: Construction): boolean {
    if (endedAt !== RUNNING) return this.finalFields.follows(thread, endedAt);
    if (builder !== thread) this.finalFields.hasMetUnorderedRead = true;
    return builder === thread;
  }

  noteRace({ holder, index, earlier, later }: Race): void {
    if (earlier.kind === later.kind || !holdsReference(holder, index)) return;
    const [read, write] = earlier.kind === 'read' ? [earlier, later] : [later, earlier];
    const stores = entryOf(this.racyStores, read.thread, () => new Map<ThreadRecord, number>());
    stores.set(write.thread, Math.max(write.epoch, stores.get(write.thread) ?? 0));
  }

  private hasEvidence(reader: ThreadRecord, { builder, begunAt, endedAt }: Construction): boolean {
    if (endedAt === RUNNING) return true;
    // The reference may have come from an element whose check has been put off.
    this.elements.closeSweeps();
    const storedAt = this.racyStores.get(reader)?.get(builder) ?? 0;
    if (storedAt >= begunAt) return storedAt < endedAt;
    return this.detectors.some(
      (each) => each.isOrdered(begunAt, reader) && !each.isOrdered(endedAt, reader),
    );
  }
}
