/**
 * `predict`: the races that a feasible reordering of the run would show (maximal causality), after
 * Rajagopalan, "Efficient and precise race detection", chapter 4. A trace holds no values, so a read
 * is consistent if it reads from the same write, and not from any write of the same value.
 */
import type { Detector, DetectorContext, Race } from '../../instrumentation/events/detector.js';
import type { Cells, Holder } from '../../instrumentation/events/holder.js';
import type { Access } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { Prediction } from '../findings.js';
import { Predictor } from './predictor.js';
import { noteUse, relevantSteps } from './relevance.js';
import { Solver } from './solver.js';
import { type Action, type Looseness, PlainVariable, Step, STRICT, type Target } from './step.js';
import { SyncSteps } from './sync-steps.js';
import { Window } from './window.js';
import { extend, type Leg, PREDICT, type Witness } from './witness.js';

/** Its one word for a variable holds a `PlainVariable`. */
export const PREDICT_DEFINITION = { name: PREDICT, wordsPerVariable: 1 } as const;

/** Each window repeats the second half of the one before. */
const WINDOW_STEPS = 200_000;
/** So that the half before it is not 0, which stands for none. */
const FIRST_HALF = 2;
/** The schedule of a run with more thread switches than this is not kept. */
const MAX_LEGS = 1_000_000;

export interface PredictOptions {
  /** Whether the run itself has shown a race on the same variable. */
  readonly isProven: (race: Race) => boolean;
  /** For a live program, whose witnesses can be put to the test. */
  readonly isLoose?: Looseness;
  /** A freer rule still, whose witnesses count only once they are confirmed. */
  readonly isLooseInGuess?: Looseness;
  readonly windowSteps?: number;
}

export interface Predictions {
  readonly witnesses: readonly Witness[];
  readonly guesses: readonly Witness[];
  readonly counts: Omit<Prediction, 'predicted' | 'confirmed'>;
}

export class Predict extends SyncSteps implements Detector {
  /** The two halves of the next window. */
  private older: Step[] = [];
  private newer: Step[] = [];
  private filled = 0;
  private readonly halfSteps: number;
  private events = 0;
  private windows = 0;
  /** By thread id: how many steps of synchronization it has made. */
  private readonly spans: number[] = [];
  /** The schedule before `older`. */
  private readonly legs: Leg[] = [];
  private readonly predictor: Predictor;
  private readonly guesser: Predictor;

  constructor(
    { slot }: DetectorContext,
    private readonly options: PredictOptions,
  ) {
    super(slot);
    this.halfSteps = (options.windowSteps ?? WINDOW_STEPS) / 2;
    this.predictor = new Predictor(options.isProven, true);
    this.guesser = new Predictor(options.isProven, false);
  }

  read(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.access(
      thread,
      'read',
      (cells[at] ||= new PlainVariable(holder, index)) as PlainVariable,
      access,
    );
  }

  write(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.access(
      thread,
      'write',
      (cells[at] ||= new PlainVariable(holder, index)) as PlainVariable,
      access,
    );
  }

  /** The run is over. A `solver` that is passed in is left open. */
  async conclude(isStopped: () => boolean, solver?: Solver): Promise<Predictions> {
    this.newer.length = this.filled;
    this.examine();
    const own = new Solver();
    await this.predictor.solve(solver ?? own, isStopped).finally(() => own.close());
    const { witnesses, candidates, undecided } = this.predictor.outcome();
    const { events, windows, predictor } = this;
    const { solverQueries } = predictor;
    return {
      witnesses,
      guesses: this.guesser.outcome().witnesses,
      counts: { events, windows, candidates, undecided, solverQueries },
    };
  }

  protected add(thread: ThreadRecord, action: Action, target: Target): Step {
    this.spans[thread.id] = (this.spans[thread.id] ?? 0) + 1;
    return this.append(thread, action, target, null);
  }

  /** With no synchronization between two accesses, a JVM may merge them, and so do we. */
  private access(
    thread: ThreadRecord,
    action: 'read' | 'write',
    variable: PlainVariable,
    access: Access,
  ): void {
    const span = this.spans[thread.id] ?? 0;
    const isAlone =
      variable.lastUser === thread &&
      variable.lastSpan === span &&
      isExcusedAlike(variable.lastAccess, access);
    this.goesOn(thread);
    if (isAlone && (action === 'read' || variable.wasWritten)) return void this.events++;
    variable.lastSpan = span;
    variable.lastAccess = access;
    variable.wasWritten = action === 'write';
    this.append(thread, action, variable, access);
  }

  private append(
    thread: ThreadRecord,
    action: Action,
    target: Target,
    access: Access | null,
  ): Step {
    if (this.filled === this.halfSteps) this.slide();
    if (this.filled === this.newer.length) this.newer.push(new Step());
    const step = this.newer[this.filled++];
    step.thread = thread;
    step.action = action;
    step.target = target;
    step.progress = this.of(thread);
    step.access = access;
    step.epoch = thread.epoch;
    noteUse(target, thread, action, FIRST_HALF + this.windows);
    this.events++;
    return step;
  }

  private slide(): void {
    this.examine();
    const fixed = this.legs.length;
    for (const each of this.older) if (this.legs.length <= MAX_LEGS) extend(this.legs, each, fixed);
    [this.older, this.newer] = [this.newer, this.older];
    this.filled = 0;
  }

  private examine(): void {
    const { isLoose = STRICT, isLooseInGuess } = this.options;
    const halves = relevantSteps([this.older, this.newer], FIRST_HALF + this.windows++);
    if (halves === undefined) return;
    const history = historyOf(this.legs, this.legs.length);
    this.predictor.examine(new Window(halves, isLoose), history);
    const differs = (step: Step): boolean => isLooseInGuess?.(step) === true && !isLoose(step);
    if (isLooseInGuess && halves.some((steps) => steps.some(differs)))
      this.guesser.examine(new Window(halves, isLooseInGuess), history);
  }
}

function isExcusedAlike(a: Access | null, b: Access): boolean {
  return a?.speculation === b.speculation && a.place.isSuppressed === b.place.isSuppressed;
}

function historyOf(legs: readonly Leg[], length: number): () => Leg[] | undefined {
  return () => (length > MAX_LEGS ? undefined : legs.slice(0, length));
}
