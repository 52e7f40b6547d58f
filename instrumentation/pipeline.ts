/** Takes the VM's events through the filters to the detectors, and their races to whoever reports them. */
import { Checker, type EpochWords } from './shadow/checker.js';
import type { DetectorDefinition, Race } from './events/detector.js';
import { ElementChecks } from './filters/span/element-checks.js';
import { Epochs } from './events/epochs.js';
import { FieldChecks } from './filters/span/field-checks.js';
import { Escape } from './filters/escape.js';
import type { FilterName } from './filters/names.js';
import { FinalFields } from './memory-model/final-fields.js';
import { Admission } from './filters/admission.js';
import { checkedPlace } from './policy/lent-arrays.js';
import type { Boundary, Listeners } from './events/listener.js';
import { OptimisticReads } from './memory-model/optimistic-reads.js';
import { isTrusted } from './policy/ownership.js';
import type { Place } from './events/place.js';
import { Scope } from './filters/scope.js';
import { Synchronization } from './memory-model/synchronization.js';
import type { ThreadRecord } from './events/thread-record.js';
import { commitVariableOf, Transaction, transactionOf } from './memory-model/transaction.js';
import type { ArrayHolder, FieldHolder } from './shadow/cells.js';
import { behindTree } from './filters/redundant.js';

export interface PipelineOptions {
  readonly detectors: readonly DetectorDefinition[];
  readonly filters?: readonly FilterName[];
  readonly onRace: (race: Race) => void;
  /**
   * Called after `onRace`, for a data race whose later access has yet to take effect. It throws, to
   * stop that access. No check is then put off, and the detector forgets the stopped access.
   */
  readonly intercept?: (race: Race) => never;
  /** A race that the user already knows is not intercepted. Asked after `onRace`. */
  readonly isKnown?: (race: Race) => boolean;
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly countAccesses?: boolean;
  readonly epochs?: Epochs;
  readonly listeners?: Listeners;
  readonly boundary?: Boundary;
}

export class Pipeline {
  /** False if no access need be sent at all. */
  readonly enabled: boolean;
  /** Whether the VM may leave out the checks that its span analysis proves redundant. */
  readonly elidesSpans: boolean;
  readonly countsAccesses: boolean;
  /** Whether a check can throw: see `PipelineOptions.intercept`. */
  readonly intercepts: boolean;
  readonly wordsPerVariable: number;
  /** Where set, compiled code itself skips an access that `Checker.isRepeat` would. */
  readonly inlineWords: EpochWords | undefined;
  /** Null without `--include` and `--exclude`. */
  readonly scope: Scope | null;
  readonly admission: Admission;
  readonly fields: FieldChecks;
  readonly elements: ElementChecks;
  readonly sync: Synchronization;
  readonly finalFields: FinalFields;
  readonly optimisticReads: OptimisticReads;
  readonly escape: Escape | null;
  /** With listeners, every object has its notes from the start, and they tell its allocation. */
  readonly listeners: Listeners | null;
  readonly boundary: Boundary | null;

  private readonly checker: Checker;

  constructor(private readonly options: PipelineOptions) {
    const { detectors, filters = [], include = [], exclude = [], epochs = new Epochs() } = options;
    const report = (race: Race): void => this.screen(race);
    const dropsRepeats = filters.includes('redundant');
    const checker = (this.checker = new Checker(
      dropsRepeats ? detectors.map(behindTree) : detectors,
      { epochs, report },
      dropsRepeats,
    ));
    this.scope = include.length + exclude.length > 0 ? new Scope(include, exclude) : null;
    this.countsAccesses = options.countAccesses ?? false;
    this.enabled = detectors.length > 0 || this.countsAccesses;
    this.intercepts = options.intercept !== undefined;
    this.elidesSpans = this.enabled && filters.includes('span');
    this.wordsPerVariable = checker.wordsPerVariable;
    this.inlineWords = this.countsAccesses ? undefined : checker.epochWords;
    this.escape = filters.includes('escape') ? new Escape() : null;
    this.admission = new Admission(this.scope, this.escape, this.countsAccesses);
    const shares = this.elidesSpans && checker.sharesShadows;
    this.fields = new FieldChecks(checker, this.admission, shares);
    this.elements = new ElementChecks(checker, this.admission, shares && !this.intercepts);
    const listeners = (this.listeners = options.listeners ?? null);
    this.boundary = options.boundary ?? null;
    this.sync = new Synchronization(
      epochs,
      checker.detector,
      this.elements,
      detectors.length > 0,
      listeners,
    );
    this.finalFields = new FinalFields(epochs, checker.detector, this.elements, listeners);
    this.optimisticReads = new OptimisticReads(this.sync, options.onRace);
  }

  /** Whether compiled code may extend a sweep without a call. */
  get inlinesSweeps(): boolean {
    return this.elements.collectsSweeps && !this.admission.isActive;
  }

  /** Whether compiled code may check several fields in one call, and leave out its own repeats. */
  get groupsChecks(): boolean {
    return this.inlineWords !== undefined && !this.admission.isActive && !this.intercepts;
  }

  /** Complete only with `countAccesses`. */
  get counts(): { accesses: number; checks: number } {
    return {
      accesses: this.admission.accesses,
      checks: this.options.detectors.length > 0 ? this.checker.checks : 0,
    };
  }

  accessField(
    thread: ThreadRecord,
    holder: FieldHolder,
    index: number,
    isWrite: boolean,
    place: Place,
  ): void {
    holder.cells = this.fields.access(thread, holder, holder.cells, index, isWrite, place);
  }

  /** A bulk read by a native method. Like `writeRange`, it tests the place's mode itself. */
  readRange(
    thread: ThreadRecord,
    array: ArrayHolder,
    from: number,
    count: number,
    place: Place,
  ): void {
    const at = this.enabled ? checkedPlace(array, place) : null;
    if (at !== null) this.elements.accessRange(thread, array, from, count, false, at);
  }

  writeRange(
    thread: ThreadRecord,
    array: ArrayHolder,
    from: number,
    count: number,
    place: Place,
  ): void {
    const at = this.enabled ? checkedPlace(array, place) : null;
    if (at !== null) this.elements.accessRange(thread, array, from, count, true, at);
  }

  beginTransaction(thread: ThreadRecord): void {
    const outer = transactionOf(thread);
    if (outer !== null) return void outer.depth++;
    this.listeners?.beganTransaction(thread);
    this.sync.endSpan(thread);
    thread.transaction = new Transaction();
  }

  /** An aborted transaction leaves no trace. Returns false if the thread is in none. */
  endTransaction(thread: ThreadRecord, commits: boolean): boolean {
    const transaction = transactionOf(thread);
    if (transaction === null) return false;
    if (commits && --transaction.depth > 0) return true;
    thread.transaction = null;
    const accesses = commits ? transaction.accesses() : [];
    for (const access of accesses) this.sync.acquire(thread, commitVariableOf(access));
    for (const { holder, index, isWrite, place } of accesses) {
      const fields = holder as FieldHolder;
      if (holder.isArray())
        this.elements.check(thread, holder as ArrayHolder, index, isWrite, place);
      else fields.cells = this.fields.check(thread, fields, fields.cells, index, isWrite, place);
    }
    for (const access of accesses) this.sync.release(thread, commitVariableOf(access));
    return true;
  }

  /** The running thread is about to give way to another. */
  endSlice(): void {
    this.elements.closeSweeps();
  }

  threadEnded(thread: ThreadRecord): void {
    this.elements.closeSweeps();
    this.listeners?.ended(thread);
    this.optimisticReads.threadEnded(thread);
  }

  /** The run is over: reports the races that were waiting for a check or a verdict. */
  finish(): void {
    this.elements.closeSweeps();
    this.optimisticReads.finish();
  }

  /** Applies the rules that are no happens-before edges, and so are the same for every detector. */
  private screen(race: Race): void {
    const { holder, earlier, later } = race;
    this.fields.races++;
    // An object can become part of a JDK singleton after its first accesses were recorded.
    if (isTrusted(holder, earlier.access.place) || isTrusted(holder, later.access.place)) return;
    if (this.finalFields.excuses(race)) return;
    if (!this.optimisticReads.screen(race) || race.kind !== 'data-race') return;
    if (this.intercepts && !this.options.isKnown?.(race)) this.options.intercept?.(race);
  }
}
