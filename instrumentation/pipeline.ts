/**
 * Takes the VM's events through the filters to the detectors, and their races to whoever reports them.
 * The way of an access:
 *
 * 1. `Admission` drops it if it is out of scope, and holds it back in a transaction.
 * 2. `FieldChecks` or `ElementChecks` finds its shadow words, and drops it if it is a repeat.
 * 3. `Checker` decides whether it is suppressed, and hands it to each detector.
 * 4. `screen` applies the rules for final fields and optimistic reads to a race that one reports.
 *
 * Acquires and releases go through `Synchronization`, which first makes the checks that were put off.
 */
import { Checker } from './shadow/checker.js';
import { type DetectorDefinition, isSuppressed, type Race } from './events/detector.js';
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
import { SharedVariables } from './policy/shared-variables.js';
import { Scope } from './filters/scope.js';
import { Synchronization } from './memory-model/synchronization.js';
import type { ThreadRecord } from './events/thread-record.js';
import { commitVariableOf, Transaction, transactionOf } from './memory-model/transaction.js';
import type { ArrayHolder, FieldHolder } from './shadow/cells.js';
import { behindTree } from './filters/redundant.js';
import type { RepeatTest } from './shadow/repeats.js';
import { type AccessRules, Suppressions } from './policy/suppressions.js';
import { withSecondShadow } from './shadow/second-shadow.js';
import { Constructions } from './memory-model/constructions.js';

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
  readonly suppressions?: AccessRules;
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly countAccesses?: boolean;
  readonly epochs?: Epochs;
  readonly listeners?: Listeners;
  readonly boundary?: Boundary;
}

function usableFilters({ detectors, filters = [] }: PipelineOptions): readonly FilterName[] {
  const needsRepeats = detectors.some((detector) => detector.needsRepeats);
  return needsRepeats ? filters.filter((name) => name === 'escape') : filters;
}

export class Pipeline {
  /** False if no access need be sent at all. */
  readonly enabled: boolean;
  /** Whether the VM may leave out the checks that its span analysis proves redundant. */
  readonly elidesSpans: boolean;
  readonly countsAccesses: boolean;
  /** Whether the VM is to tell it of a thread that `isSole`. */
  readonly exemptsSoleThread: boolean;
  /** Whether a check can throw: see `PipelineOptions.intercept`. */
  readonly intercepts: boolean;
  readonly wordsPerVariable: number;
  /** Where set, compiled code makes this test itself. */
  readonly inlineRepeats: RepeatTest | undefined;
  readonly suppressions: Suppressions | null;
  /** Null without `--include` and `--exclude`. */
  readonly scope: Scope | null;
  /** Null if no detector runs, or no word tells a variable's last write. */
  readonly sharedVariables: SharedVariables | null;
  readonly admission: Admission;
  readonly fields: FieldChecks;
  readonly elements: ElementChecks;
  readonly sync: Synchronization;
  readonly finalFields: FinalFields;
  readonly constructions: Constructions;
  readonly optimisticReads: OptimisticReads;
  readonly escape: Escape | null;
  /** With listeners, every object has its notes from the start, and they tell its allocation. */
  readonly listeners: Listeners | null;
  readonly boundary: Boundary | null;

  private readonly checker: Checker;

  constructor(private readonly options: PipelineOptions) {
    const { detectors, include = [], exclude = [], epochs = new Epochs() } = options;
    const filters = usableFilters(options);
    const dropsRepeats = filters.includes('redundant');
    const suppressions = options.suppressions ? new Suppressions(options.suppressions) : null;
    const filtered = dropsRepeats ? detectors.map(behindTree) : detectors;
    const checker = (this.checker = new Checker(
      suppressions === null ? filtered : filtered.map(withSecondShadow),
      { epochs, report: (race) => this.screen(race) },
      dropsRepeats,
      (this.suppressions = suppressions),
    ));
    const writeWord = detectors.length > 0 ? checker.writeWord : undefined;
    this.sharedVariables = writeWord === undefined ? null : new SharedVariables(epochs, writeWord);
    checker.observer = this.sharedVariables;
    this.scope = include.length + exclude.length > 0 ? new Scope(include, exclude) : null;
    this.countsAccesses = options.countAccesses ?? false;
    this.enabled = detectors.length > 0 || this.countsAccesses;
    this.intercepts = options.intercept !== undefined;
    this.elidesSpans = this.enabled && filters.includes('span');
    this.wordsPerVariable = checker.wordsPerVariable;
    this.inlineRepeats = dropsRepeats && !this.countsAccesses ? checker.repeats : undefined;
    this.escape = filters.includes('escape') ? new Escape() : null;
    this.admission = new Admission(this.scope, this.escape, this.countsAccesses);
    const shares = this.elidesSpans && checker.sharesShadows;
    this.fields = new FieldChecks(checker, this.admission, shares);
    this.elements = new ElementChecks(checker, this.admission, shares && !this.intercepts);
    const listeners = (this.listeners = options.listeners ?? null);
    this.exemptsSoleThread =
      dropsRepeats &&
      listeners?.ignoresAccesses !== false &&
      detectors.every((each) => each.followsHappensBefore);
    this.boundary = options.boundary ?? null;
    this.sync = new Synchronization(
      epochs,
      checker.detector,
      this.elements,
      detectors.length > 0,
      listeners,
    );
    this.finalFields = new FinalFields(epochs, checker.detector, this.elements, listeners);
    this.constructions = new Constructions(this.finalFields, checker.detectors, this.elements);
    this.optimisticReads = new OptimisticReads(this.sync, options.onRace);
  }

  /** Whether compiled code may extend a sweep without a call. */
  get inlinesSweeps(): boolean {
    return this.elements.collectsSweeps && !this.admission.isActive;
  }

  /** Whether compiled code may check several fields in one call, and leave out its own repeats. */
  get groupsChecks(): boolean {
    return this.inlineRepeats !== undefined && !this.admission.isActive && !this.intercepts;
  }

  /** Complete only with `countAccesses`. */
  get counts(): { accesses: number; checks: number } {
    return {
      accesses: this.admission.accesses,
      checks: this.options.detectors.length > 0 ? this.checker.checks : 0,
    };
  }

  /** Whether the accesses with these bits need not be sent: see `seenBit`. */
  hasSeen(thread: ThreadRecord, { cells }: FieldHolder, bits: number): boolean {
    if (this.inlineRepeats === undefined) return !this.enabled;
    return (cells.seenBy(thread) & bits) === bits;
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
    this.sync.setSole(thread, false);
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
    this.finalFields.threadEnded(thread);
  }

  /** The run is over: reports the races that were waiting for a check or a verdict. */
  finish(): void {
    this.elements.closeSweeps();
    this.optimisticReads.finish();
  }

  /**
   * Applies the rules that are no happens-before edges, and so are the same for every detector.
   * Returns whether the race has been reported.
   */
  private screen(race: Race): boolean {
    const { holder, earlier, later } = race;
    this.fields.races++;
    this.constructions.noteRace(race);
    // An object can become part of a JDK singleton after its first accesses were recorded.
    if (isTrusted(holder, earlier.access.place) || isTrusted(holder, later.access.place))
      return false;
    if (this.finalFields.excuses(race) || !this.optimisticReads.screen(race)) return false;
    const mayIntercept = this.intercepts && race.kind === 'data-race' && !isSuppressed(race);
    if (mayIntercept && !this.options.isKnown?.(race)) this.options.intercept?.(race);
    return true;
  }
}
