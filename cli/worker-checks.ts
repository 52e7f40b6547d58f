/** What is fed one run's events, whether a VM or a trace makes them: the detectors, and a recorder. */
import { deadlockFinding } from '../detectors/deadlock-finding.js';
import { Describer } from '../detectors/describer.js';
import type { LockOrder } from '../detectors/lock-order/lock-order.js';
import { LOCK_USAGE, LockUsageDetector } from '../detectors/lock-usage/lock-usage.js';
import { RaceFindings } from '../detectors/race-findings.js';
import type { DetectorDefinition, Race } from '../instrumentation/detector.js';
import { Epochs } from '../instrumentation/epochs.js';
import { Listeners } from '../instrumentation/listener.js';
import type { LockInspector } from '../instrumentation/lock-inspector.js';
import { Pipeline, type PipelineOptions } from '../instrumentation/pipeline.js';
import type { TraceEnd } from '../instrumentation/trace/format.js';
import { openRecorder } from '../instrumentation/trace/open-recorder.js';
import type { Recorder } from '../instrumentation/trace/recorder.js';
import { standingOf } from '../reports/gate/gate.js';
import type { Course } from '../reports/run-report.js';
import type { LoadedDetectors } from './worker-detectors.js';
import type { Post, RunEnd, WorkerRequest } from './worker-protocol.js';

export class Checks {
  readonly pipeline: Pipeline;
  readonly describer: Describer;
  private readonly races: RaceFindings;
  private readonly listeners = new Listeners();
  private readonly recorder: Recorder | undefined;
  private readonly lockOrder: LockOrder | undefined;
  private lockUsage: LockUsageDetector | undefined;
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
    this.describer = new Describer(inspector);
    this.races = new RaceFindings(this.describer, (finding) => {
      if (standingOf(finding, request.known).status === 'new') this.knownIds.delete(finding.id);
      else this.knownIds.add(finding.id);
      post({ type: 'finding', finding });
    });
    this.lockOrder = lockOrder && this.listeners.add(lockOrder);
    const before = recorder === undefined ? [] : [this.recording(recorder)];
    const after = request.detectors.includes(LOCK_USAGE.name)
      ? [this.countingLocks(inspector)]
      : [];
    this.pipeline = new Pipeline({
      detectors: [...before, ...detectors, ...after],
      filters,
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

  /** Sends every finding as it stands, and completes the trace. Throws a `TraceError`. */
  conclude(end: TraceEnd): void {
    const { describer, post } = this;
    const deadlock = end.outcome === 'deadlock' ? deadlockFinding(end.threads, describer) : null;
    if (deadlock) post({ type: 'finding', finding: deadlock });
    this.races.flush();
    const warn = (message: string): void => post({ type: 'warning', message });
    for (const finding of this.lockOrder?.findings(describer, warn) ?? []) {
      if (finding.id !== deadlock?.id) post({ type: 'finding', finding });
    }
    this.recorder?.close(end);
  }

  postEnd(end: RunEnd, course: Course = {}): void {
    const counts = this.request.countAccesses ? this.pipeline.counts : undefined;
    const sections = { ...(this.lockUsage && { lockUsage: this.lockUsage.summary() }) };
    const hasSections = Object.keys(sections).length > 0;
    this.post({
      type: 'ended',
      end,
      counts,
      course: hasSections ? { ...course, sections } : course,
    });
  }

  private add(race: Race): void {
    this.recorder?.sawRace?.(race);
    this.races.add(race);
  }

  private recording(recorder: Recorder): DetectorDefinition {
    return { name: 'trace', wordsPerVariable: 0, create: () => this.listeners.add(recorder) };
  }

  private countingLocks(inspector: LockInspector): DetectorDefinition {
    return {
      ...LOCK_USAGE,
      create: (context) =>
        this.listeners.add((this.lockUsage = new LockUsageDetector(context, inspector))),
    };
  }
}
