/** What is fed one run's events, whether a VM or a trace makes them: the detectors, and a recorder. */
import { DeadlockFindings } from '../../detectors/deadlock-findings.js';
import { Describer } from '../../detectors/describer.js';
import {
  type DataRace,
  type Deadlock,
  type Prediction,
  replacedIds,
} from '../../detectors/findings.js';
import type { LockOrder } from '../../detectors/lock-order/lock-order.js';
import { lockUsage, type LockUsageDetector } from '../../detectors/lock-usage/lock-usage.js';
import { inGuess, unlessDeciding } from '../../detectors/predict/looseness.js';
import { Predict, PREDICT_DEFINITION } from '../../detectors/predict/predict.js';
import { RaceFindings } from '../../detectors/race-findings.js';
import type { Confirmer } from '../../explorer/confirmer.js';
import type {
  DetectorContext,
  DetectorDefinition,
  Race,
} from '../../instrumentation/events/detector.js';
import { Epochs } from '../../instrumentation/events/epochs.js';
import { Listeners } from '../../instrumentation/events/listener.js';
import type { LockInspector } from '../../instrumentation/events/lock-inspector.js';
import type { StuckThreadRecord } from '../../instrumentation/events/stuck-thread.js';
import { Pipeline, type PipelineOptions } from '../../instrumentation/pipeline.js';
import type { TraceEnd } from '../../instrumentation/trace/format.js';
import { openRecorder } from '../../instrumentation/trace/record/open-recorder.js';
import type { Recorder } from '../../instrumentation/trace/record/recorder.js';
import { isNew } from '../../reports/gate/gate.js';
import { stackFilterOf } from '../../reports/gate/suppressions.js';
import type { Activity, Course } from '../../reports/run-report.js';
import type { Host } from '../../vm/host.js';
import { VmInspector } from '../../vm/inspection/vm-inspector.js';
import type { LoadedDetectors } from './detectors.js';
import { concludePrediction } from './prediction.js';
import type { Post, RunEnd, WorkerRequest } from './protocol.js';
import { accessRulesOf } from '../../detectors/access-rules.js';

export class Checks {
  readonly pipeline: Pipeline;
  readonly describer: Describer;
  private readonly races: RaceFindings;
  private readonly deadlocks: DeadlockFindings;
  private readonly listeners = new Listeners();
  private readonly recorder: Recorder | undefined;
  private readonly lockOrder: LockOrder | undefined;
  private lockUsage: LockUsageDetector | undefined;
  private predicting: { readonly predict: Predict; readonly context: DetectorContext } | undefined;
  private prediction: Prediction | undefined;
  /** The last that was sent of each, by id. */
  private readonly published = new Map<string, DataRace>();
  private readonly knownIds = new Set<string>();

  /** Throws a `TraceError`. */
  constructor(
    private readonly request: WorkerRequest,
    { detectors, lockOrder }: LoadedDetectors,
    source: LockInspector,
    private readonly post: Post,
    intercept?: PipelineOptions['intercept'],
  ) {
    const { recording, filters, include, exclude, countAccesses } = request;
    const epochs = new Epochs();
    // It comes first, so that it has an event before another detector can stop the run at it.
    const recorder = (this.recorder = recording && openRecorder(recording, source, epochs, 0));
    const inspector = recorder?.inspector ?? source;
    const edition = 'trace' in request.launch ? undefined : request.launch.edition;
    this.describer = new Describer(inspector, edition);
    this.races = new RaceFindings(this.describer, (finding) => this.publish(finding));
    const isSuppressed = stackFilterOf(request.known.suppressions);
    this.deadlocks = new DeadlockFindings(this.describer);
    this.lockOrder = lockOrder && this.listeners.add(lockOrder);
    const before = recorder === undefined ? [] : [this.recording(recorder)];
    const after = [this.countingLocks(inspector), this.predictingWith(source)].filter(({ name }) =>
      request.detectors.includes(name),
    );
    this.pipeline = new Pipeline({
      detectors: [...before, ...detectors, ...after],
      filters,
      suppressions: isSuppressed && accessRulesOf(isSuppressed, source),
      include,
      exclude,
      countAccesses,
      epochs,
      listeners: lockOrder || before.length + after.length > 0 ? this.listeners : undefined,
      boundary: recorder?.boundary,
      intercept,
      isKnown: (race) => this.knownIds.has(this.races.idOf(race)),
      onRace: (race) => this.add(race),
    });
  }

  /** From here on, a trace that is recorded takes the place of any older one. */
  beginRecording(): void {
    this.recorder?.file.begin();
  }

  addCycle(threads: readonly StuckThreadRecord[]): void {
    this.deadlocks.addCycle(threads);
    this.recorder?.cycleClosed?.(threads);
  }

  /** `halted` are the threads of a program that has ended in a deadlock. */
  postDeadlocks(halted?: readonly StuckThreadRecord[]): Deadlock[] {
    const findings = this.deadlocks.findings(halted);
    for (const finding of findings) this.post({ type: 'finding', finding });
    return findings;
  }

  /** Sends every finding as it stands, and completes the trace. Throws a `TraceError`. */
  conclude(end: TraceEnd, activity: Activity | undefined): void {
    const { describer, post } = this;
    const deadlocks = this.postDeadlocks(end.outcome === 'deadlock' ? end.threads : undefined);
    const provenIds = deadlocks.flatMap((each) => [each.id, ...replacedIds(each)]);
    this.races.flush();
    const warn = (message: string): void => post({ type: 'warning', message });
    for (const finding of this.lockOrder?.findings(describer, warn) ?? []) {
      if (!provenIds.includes(finding.id)) post({ type: 'finding', finding });
    }
    this.recorder?.close(end, activity);
  }

  /** After `conclude`. Returns false if a request to stop has cut it short. */
  async predict(host: Host, newConfirmer?: (recorded: Predict) => Confirmer): Promise<boolean> {
    if (this.predicting === undefined) return true;
    const { predict, context } = this.predicting;
    const isStopped = (): boolean => host.stopRequested();
    this.prediction = await concludePrediction(predict, {
      describer: this.describer,
      newConfirmer: newConfirmer && (() => newConfirmer(predict)),
      isStopped,
      confirmed: (finding) => this.confirmed(finding),
      unconfirmed: (race) => context.report(race),
    });
    this.races.flush();
    return !isStopped();
  }

  postEnd(end: RunEnd, course: Course = {}): void {
    const { lockUsage, prediction } = this;
    const counts = this.request.countAccesses ? this.pipeline.counts : undefined;
    const sections = {
      ...(lockUsage && { lockUsage: lockUsage.summary() }),
      ...(prediction && { prediction }),
    };
    const emptyScope = this.pipeline.scope?.emptiness;
    const notes = {
      ...((lockUsage || prediction) && { sections }),
      ...(emptyScope && { emptyScope }),
    };
    this.post({ type: 'ended', end, counts, course: { ...course, ...notes } });
  }

  private add(race: Race): void {
    this.recorder?.sawRace?.(race);
    this.races.add(race);
  }

  private publish(finding: DataRace): void {
    if (isNew(finding, this.request)) this.knownIds.delete(finding.id);
    else this.knownIds.add(finding.id);
    this.published.set(finding.id, finding);
    this.post({ type: 'finding', finding });
  }

  /** It takes the place of a weaker finding on its variable, or of a suppressed one, but not of the run's own proof. */
  private confirmed(finding: DataRace): void {
    const { kind, detectors = [] } = this.published.get(finding.id) ?? {};
    const endsSuppression = this.knownIds.has(finding.id) && isNew(finding, this.request);
    if (kind !== 'data-race' || endsSuppression)
      this.publish({ ...finding, detectors: [...detectors, ...finding.detectors] });
  }

  private recording(recorder: Recorder): DetectorDefinition {
    return { name: 'trace', wordsPerVariable: 0, create: () => this.listeners.add(recorder) };
  }

  private countingLocks(inspector: LockInspector): DetectorDefinition {
    return lockUsage(inspector, (detector) => (this.lockUsage = this.listeners.add(detector)));
  }

  /** Read consistency is relaxed only for a live program, where a wrong witness is found out. */
  private predictingWith(source: LockInspector): DetectorDefinition {
    const isLoose =
      source instanceof VmInspector ? unlessDeciding((place) => source.decides(place)) : undefined;
    const isProven = (race: Race): boolean => this.races.isProven(race);
    return {
      ...PREDICT_DEFINITION,
      create: (context) => {
        const predict = new Predict(context, {
          isProven,
          isLoose,
          isLooseInGuess: isLoose && inGuess(isLoose),
        });
        this.predicting = { predict, context };
        return this.listeners.add(predict);
      },
    };
  }
}
