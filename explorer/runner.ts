/** Runs one schedule after another in one VM, with the detectors on, and collects what each shows. */
import { DeadlockFindings } from '../detectors/deadlock-findings.js';
import { Describer } from '../detectors/describer.js';
import { failureFinding } from '../detectors/failure-finding.js';
import { type Finding, replacedIds, type Schedule } from '../detectors/findings.js';
import type { LockOrder } from '../detectors/lock-order/lock-order.js';
import { RaceFindings } from '../detectors/race-findings.js';
import type { DetectorDefinition, Race } from '../instrumentation/events/detector.js';
import type { FailureRecord } from '../instrumentation/events/failure.js';
import { type Listener, Listeners } from '../instrumentation/events/listener.js';
import { Pipeline } from '../instrumentation/pipeline.js';
import type { Host } from '../vm/host.js';
import { VmInspector } from '../vm/inspection/vm-inspector.js';
import type { LaunchOptions } from '../vm/launch-options.js';
import type { ProgramEnd } from '../vm/run-program.js';
import { RepeatableProgram, type ScheduleSettings } from '../vm/search/repeatable-program.js';
import type { Strategy } from '../vm/search/strategy.js';
import { type Output, ScheduleHost } from './schedule-host.js';
import { describeSteps } from './steps.js';
import { Transcript } from './transcript.js';
import { accessRulesOf, type StackFilter } from '../detectors/access-rules.js';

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
  /** Lets the program write to stdout and stderr, where a search keeps what it writes. */
  readonly showsOutput?: boolean;
}

/** A strategy throws this to give up a schedule that can show nothing new. */
export class Abandoned {}

/** One schedule that has been run. It describes the VM, and so holds only until the next is. */
export class Execution {
  end: ProgramEnd | { readonly outcome: 'abandoned' } = { outcome: 'abandoned' };
  output: Output = [];
  readonly describer: Describer;
  readonly races: RaceFindings;
  readonly deadlocks: DeadlockFindings;
  private readonly byId = new Map<string, Finding>();
  /** How many moves had been made when each finding was first seen. */
  private readonly moveCounts = new Map<string, number>();

  constructor(
    readonly transcript: Transcript,
    readonly settings: ScheduleSettings,
    private readonly program: RepeatableProgram,
  ) {
    this.describer = new Describer(new VmInspector(), program.vm.edition);
    this.deadlocks = new DeadlockFindings(this.describer);
    this.races = new RaceFindings(this.describer, (finding) => this.add(finding));
  }

  /** In the order they were seen. */
  get findings(): Finding[] {
    return [...this.byId.values()];
  }

  add(finding: Finding): void {
    const { id, kind } = finding;
    const known = this.byId.get(id);
    if (known?.kind === 'deadlock' && kind === 'lock-order') return;
    if (known?.kind !== kind) this.moveCounts.set(id, this.transcript.moves.length);
    for (const replaced of replacedIds(finding)) this.byId.delete(replaced);
    this.byId.set(id, finding);
  }

  /** The finding as this schedule showed it, if it did. */
  like({ id, kind }: Pick<Finding, 'id' | 'kind'>): Finding | undefined {
    const finding = this.byId.get(id);
    return finding?.kind === kind ? finding : undefined;
  }

  scheduleOf({ id }: Finding, origin: Pick<Schedule, 'number' | 'strategy'>): Schedule {
    const { transcript, program, describer, settings } = this;
    const script = {
      entries: transcript.entries(),
      chores: [...program.rounds],
      racyAccesses: program.racyAccesses,
      ...settings,
    };
    return {
      ...origin,
      ...describeSteps(transcript, this.moveCounts.get(id) ?? 0, describer),
      script,
    };
  }
}

export class Runner {
  readonly program: RepeatableProgram;
  /** Hears of every race, also from the scouts. */
  onRace: ((race: Race) => void) | undefined;
  private readonly host: ScheduleHost;
  private execution: Execution | undefined;

  constructor(readonly settings: RunnerSettings) {
    const { launch, detectors, scouts = [], lockOrder, listener, include, exclude } = settings;
    const { isSuppressed } = settings;
    const listeners = (lockOrder ?? listener) && new Listeners();
    for (const each of [lockOrder, listener]) if (each) listeners?.add(each);
    // No filter is on: each would hide accesses at which a search may want to switch threads.
    const pipeline = new Pipeline({
      detectors: [...detectors, ...scouts],
      suppressions: isSuppressed && accessRulesOf(isSuppressed, new VmInspector()),
      include,
      exclude,
      listeners,
      onRace: (race) => this.raced(race),
    });
    const failed = (failure: FailureRecord): void => this.failed(failure);
    this.host = new ScheduleHost(settings.host, failed, settings.showsOutput ?? false);
    this.program = new RepeatableProgram(launch, pipeline, this.host);
  }

  run(strategy: Strategy, settings: ScheduleSettings): Execution {
    const execution = new Execution(new Transcript(strategy), settings, this.program);
    this.execution = execution;
    execution.output = this.host.rewind();
    this.host.cycleClosed = (threads) => execution.add(execution.deadlocks.addCycle(threads));
    try {
      execution.end = this.program.run(execution.transcript, settings);
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
    }
    this.conclude(execution);
    return execution;
  }

  private raced(race: Race): void {
    this.onRace?.(race);
    if (this.settings.detectors.some(({ name }) => name === race.detector))
      this.execution?.races.add(race);
  }

  private failed(failure: FailureRecord): void {
    this.execution?.add(failureFinding(failure, this.execution.describer));
  }

  private conclude(execution: Execution): void {
    const { end, describer } = execution;
    const { lockOrder, detectors } = this.settings;
    execution.races.flush();
    if (lockOrder && detectors.includes(lockOrder.definition)) {
      for (const cycle of lockOrder.findings(describer, (text) => this.host.warn(text)))
        execution.add(cycle);
    }
    // Threads that wait for one that has failed are no bug of their own.
    const hasFailed = execution.findings.some(({ kind }) => kind === 'failure');
    const halted = end.outcome === 'deadlock' && !hasFailed ? end.threads : undefined;
    for (const deadlock of execution.deadlocks.findings(halted)) execution.add(deadlock);
  }
}
