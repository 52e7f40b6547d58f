/** Runs one schedule after another in one VM, with the detectors on, and collects what each shows. */
import { accessRulesOf, type StackFilter } from '../detectors/access-rules.js';
import { exitFinding, failureFinding } from '../detectors/failure-finding.js';
import type { LockOrder } from '../detectors/lock-order/lock-order.js';
import type { DetectorDefinition, Race } from '../instrumentation/events/detector.js';
import type { ExitRecord, FailureRecord } from '../instrumentation/events/failure.js';
import { type Listener, Listeners } from '../instrumentation/events/listener.js';
import type { StuckThreadRecord } from '../instrumentation/events/stuck-thread.js';
import { Pipeline } from '../instrumentation/pipeline.js';
import type { Host } from '../vm/host.js';
import { VmInspector } from '../vm/inspection/vm-inspector.js';
import type { LaunchOptions } from '../vm/launch-options.js';
import {
  OutOfTime,
  type Repeatable,
  type RunTerms,
  type ScheduleSettings,
} from '../vm/search/repeatable.js';
import { searchableVm } from '../vm/search/searchable-vm.js';
import type { Strategy } from '../vm/search/strategy.js';
import type { Vm } from '../vm/vm.js';
import { Abandoned, Execution, type Observation } from './execution.js';
import { ScheduleHost } from './schedule-host.js';
import { switched, SwitchedLockOrder } from './scouts.js';
import { Transcript } from './transcript.js';

export interface RunnerSettings {
  readonly launch: LaunchOptions;
  readonly host: Host;
  /** Those whose races are findings. */
  readonly detectors: readonly DetectorDefinition[];
  /** Those that only the search hears. */
  readonly scouts?: readonly DetectorDefinition[];
  /** Set if its definition is among either. */
  readonly lockOrder?: LockOrder;
  readonly listener?: Listener;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly isSuppressed?: StackFilter;
  /**
   * The one filter that a search may have, which a suite's own run needs for its speed. The model
   * checker must hear of every access, and what `span` keeps in places outlives a checkpoint.
   */
  readonly dropsRepeats?: boolean;
  /** Lets the program write to stdout and stderr, where a search keeps what it writes. */
  readonly showsOutput?: boolean;
}

export class Runner {
  readonly vm: Vm;
  readonly host: ScheduleHost;
  /** Hears of every race, also from the scouts. */
  onRace: ((race: Race) => void) | undefined;
  /** Sees each schedule before its search does. */
  review: ((execution: Execution) => void) | undefined;
  /** The scouts are at work only while this is set. */
  areScoutsOn = true;
  /** See `Observation`. */
  isKnown: ((id: string) => boolean) | undefined;
  /** Where findings go. */
  observation: Observation | undefined;

  constructor(readonly settings: RunnerSettings) {
    const { launch, detectors, scouts = [], lockOrder, listener, include, exclude } = settings;
    const { isSuppressed } = settings;
    const listeners = (lockOrder ?? listener) && new Listeners();
    const isScouting = (): boolean => this.areScoutsOn;
    const isScout = lockOrder !== undefined && scouts.includes(lockOrder.definition);
    const orderListener = isScout ? new SwitchedLockOrder(lockOrder, isScouting) : lockOrder;
    for (const each of [orderListener, listener]) if (each) listeners?.add(each);
    const pipeline = new Pipeline({
      detectors: [...detectors, ...scouts.map((each) => switched(each, isScouting))],
      filters: settings.dropsRepeats ? ['redundant'] : [],
      suppressions: isSuppressed && accessRulesOf(isSuppressed, new VmInspector()),
      include,
      exclude,
      listeners,
      onRace: (race) => this.raced(race),
    });
    this.host = new ScheduleHost(settings.host, (failure) => this.failed(failure));
    this.host.showOutput(settings.showsOutput ?? false);
    this.host.cycleClosed = (threads) =>
      this.observation?.add(this.observation.deadlocks.addCycle(threads));
    this.vm = searchableVm(launch, pipeline, this.host);
  }

  run(
    subject: Repeatable,
    strategy: Strategy,
    settings: ScheduleSettings,
    terms?: RunTerms,
  ): Execution {
    const execution = new Execution(new Transcript(strategy), settings, subject, this.isKnown);
    this.observation = execution;
    execution.output = this.host.rewind();
    this.host.exiting = (exit) => this.exiting(exit, execution);
    try {
      execution.end = subject.run(execution.transcript, settings, terms);
    } catch (error) {
      execution.wasOutOfTime = error instanceof OutOfTime;
      if (!(error instanceof Abandoned || execution.wasOutOfTime)) throw error;
    }
    const { end, hasThrown } = execution;
    // Threads that wait for one that has failed are no bug of their own.
    this.conclude(execution, end.outcome === 'deadlock' && !hasThrown ? end.threads : undefined);
    this.review?.(execution);
    return execution;
  }

  /** Adds the findings that wait for the end. `halted` are the threads of a deadlock that it ended in. */
  conclude(observation: Observation, halted?: readonly StuckThreadRecord[]): void {
    const { lockOrder, detectors } = this.settings;
    observation.races.flush();
    if (lockOrder && detectors.includes(lockOrder.definition)) {
      for (const cycle of lockOrder.findings(observation.describer, (text) => this.host.warn(text)))
        observation.add(cycle);
    }
    for (const deadlock of observation.deadlocks.findings(halted)) observation.add(deadlock);
  }

  private raced(race: Race): void {
    this.onRace?.(race);
    if (this.settings.detectors.some(({ name }) => name === race.detector))
      this.observation?.races.add(race);
  }

  /** A status that follows another failure is no more than its consequence. */
  private exiting(exit: ExitRecord, execution: Execution): void {
    const { usualStatus = exit.status } = execution.settings;
    if (exit.status === usualStatus || exit.status === 0 || execution.hasThrown) return;
    execution.add(exitFinding(exit, usualStatus, execution.describer));
  }

  private failed(failure: FailureRecord): void {
    const { observation } = this;
    if (observation === undefined) return;
    const finding = failureFinding(failure, observation.describer);
    if (failure.test === undefined) observation.deaths.add(finding.id);
    observation.add(finding);
  }
}
