/** Takes the VM's events to the detectors, and the detectors' races to whoever reports them. */
import { Broadcast, type Member } from './broadcast.js';
import type { AccessKind, Detector, DetectorDefinition, Race } from './detector.js';
import { Epochs } from './epochs.js';
import { FinalFields } from './final-fields.js';
import type { ArrayHolder, FieldHolder, Holder } from './holder.js';
import { Mode } from './mode.js';
import { OptimisticReads } from './optimistic-reads.js';
import { belongsToJdk } from './ownership.js';
import type { Place } from './place.js';
import {
  type Cells,
  createFieldCells,
  createPage,
  MAX_WORDS_PER_VARIABLE,
  NO_CELLS,
  PAGE_BITS,
  PAGE_MASK,
} from './shadow.js';
import { Synchronization } from './synchronization.js';
import type { ThreadRecord } from './thread-record.js';

export interface PipelineOptions {
  readonly detectors: readonly DetectorDefinition[];
  readonly onRace: (race: Race) => void;
  readonly countAccesses?: boolean;
  readonly epochs?: Epochs;
}

/** The JDK's use of its own singletons and caches is trusted. */
function isTrusted(holder: Holder, place: Place): boolean {
  return place.mode !== Mode.application && belongsToJdk(holder);
}

export class Pipeline {
  /** False if no access need be sent at all. */
  readonly enabled: boolean;
  readonly wordsPerVariable: number;
  /** Where set, compiled code skips an access whose word here equals the thread's epoch. */
  readonly inlineWords: Readonly<Record<AccessKind, number>> | undefined;
  readonly sync: Synchronization;
  readonly finalFields: FinalFields;
  readonly optimisticReads: OptimisticReads;
  /** Complete only with `countAccesses`, which keeps the same-epoch test out of compiled code. */
  readonly counts = { accesses: 0, checks: 0 };

  private readonly epochs: Epochs;
  private readonly detector: Detector;
  private readonly countAccesses: boolean;
  /** The same-epoch words, or -1. */
  private readonly readWord: number;
  private readonly writeWord: number;

  constructor({
    detectors,
    onRace,
    countAccesses = false,
    epochs = new Epochs(),
  }: PipelineOptions) {
    const sameEpochWords = detectors.length === 1 ? detectors[0].sameEpochWords : undefined;
    this.enabled = detectors.length > 0 || countAccesses;
    this.epochs = epochs;
    this.countAccesses = countAccesses;
    this.inlineWords = countAccesses ? undefined : sameEpochWords;
    this.readWord = sameEpochWords?.read ?? -1;
    this.writeWord = sameEpochWords?.write ?? -1;
    this.wordsPerVariable = detectors.reduce((sum, each) => sum + each.wordsPerVariable, 0);
    if (this.wordsPerVariable > MAX_WORDS_PER_VARIABLE) {
      throw new Error(`the detectors need more than ${MAX_WORDS_PER_VARIABLE} shadow words`);
    }
    this.detector = this.compose(detectors);
    this.sync = new Synchronization(epochs, this.detector, detectors.length > 0);
    this.finalFields = new FinalFields(epochs, this.detector);
    this.optimisticReads = new OptimisticReads(epochs, onRace);
  }

  readField(thread: ThreadRecord, holder: FieldHolder, index: number, place: Place): void {
    const cells = holder.cells === NO_CELLS ? this.firstFieldCells(holder, place) : holder.cells;
    if (cells !== null)
      this.read(thread, cells, index * this.wordsPerVariable, place, holder, index);
  }

  writeField(thread: ThreadRecord, holder: FieldHolder, index: number, place: Place): void {
    const cells = holder.cells === NO_CELLS ? this.firstFieldCells(holder, place) : holder.cells;
    if (cells !== null)
      this.write(thread, cells, index * this.wordsPerVariable, place, holder, index);
  }

  readElement(thread: ThreadRecord, array: ArrayHolder, index: number, place: Place): void {
    const cells = this.pageOf(array, index, place);
    const at = (index & PAGE_MASK) * this.wordsPerVariable;
    if (cells !== null) this.read(thread, cells, at, place, array, index);
  }

  writeElement(thread: ThreadRecord, array: ArrayHolder, index: number, place: Place): void {
    const cells = this.pageOf(array, index, place);
    const at = (index & PAGE_MASK) * this.wordsPerVariable;
    if (cells !== null) this.write(thread, cells, at, place, array, index);
  }

  /** A bulk read by a native method. Like `writeRange`, it tests the place's mode itself. */
  readRange(
    thread: ThreadRecord,
    array: ArrayHolder,
    from: number,
    count: number,
    place: Place,
  ): void {
    if (!this.enabled || !place.mode.checks) return;
    for (let index = from; index < from + count; index++)
      this.readElement(thread, array, index, place);
  }

  writeRange(
    thread: ThreadRecord,
    array: ArrayHolder,
    from: number,
    count: number,
    place: Place,
  ): void {
    if (!this.enabled || !place.mode.checks) return;
    for (let index = from; index < from + count; index++)
      this.writeElement(thread, array, index, place);
  }

  threadEnded(thread: ThreadRecord): void {
    this.optimisticReads.threadEnded(thread);
  }

  /** The run is over: reports the races that were waiting for a verdict. */
  finish(): void {
    this.optimisticReads.finish();
  }

  private read(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    place: Place,
    holder: Holder,
    index: number,
  ): void {
    const repeated = this.readWord >= 0 && cells[at + this.readWord] === thread.epoch;
    if (this.countAccesses) this.count(repeated);
    if (repeated) return;
    this.detector.read(thread, cells, at, place.accessUnder(thread.locks), holder, index);
  }

  private write(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    place: Place,
    holder: Holder,
    index: number,
  ): void {
    const repeated = this.writeWord >= 0 && cells[at + this.writeWord] === thread.epoch;
    if (this.countAccesses) this.count(repeated);
    if (repeated) return;
    thread.lastWriteEpoch = thread.epoch;
    this.detector.write(thread, cells, at, place.accessUnder(thread.locks), holder, index);
  }

  private count(repeated: boolean): void {
    this.counts.accesses++;
    if (!repeated && this.wordsPerVariable > 0) this.counts.checks++;
  }

  private firstFieldCells(holder: FieldHolder, place: Place): Cells | null {
    return isTrusted(holder, place) ? null : createFieldCells(holder, this.wordsPerVariable);
  }

  private pageOf(array: ArrayHolder, index: number, place: Place): Cells | null {
    const page = index >> PAGE_BITS;
    const cells = array.pages[page];
    if (cells !== NO_CELLS) return cells;
    return isTrusted(array, place) ? null : createPage(array, page, this.wordsPerVariable);
  }

  private compose(definitions: readonly DetectorDefinition[]): Detector {
    const report = (race: Race): void => this.screen(race);
    let offset = 0;
    const members = definitions.map((definition, slot): Member => {
      const member = { detector: definition.create({ epochs: this.epochs, slot, report }), offset };
      offset += definition.wordsPerVariable;
      return member;
    });
    return members.length === 1 ? members[0].detector : new Broadcast(members);
  }

  /** Applies the rules that are no happens-before edges, and so are the same for every detector. */
  private screen(race: Race): void {
    // An object can become part of a JDK singleton after its first accesses were recorded.
    const { holder, earlier, later } = race;
    if (isTrusted(holder, earlier.access.place) || isTrusted(holder, later.access.place)) return;
    if (!this.finalFields.excuses(race)) this.optimisticReads.screen(race);
  }
}
