/** The worker thread's part in a search, and in the replay of one of its schedules. */
import { Describer } from '../../detectors/describer.js';
import {
  LOCK_USAGE,
  lockUsage,
  type LockUsageDetector,
} from '../../detectors/lock-usage/lock-usage.js';
import { PREDICT } from '../../detectors/predict/witness.js';
import { explore } from '../../explorer/explore.js';
import type { SearchPlan } from '../../explorer/plan.js';
import { replay } from '../../explorer/replay.js';
import type { RunnerSettings } from '../../explorer/runner.js';
import { Listeners } from '../../instrumentation/events/listener.js';
import { isNew } from '../../reports/gate/gate.js';
import { mergeSections } from '../../reports/merge-sections.js';
import type { Course } from '../../reports/run-report.js';
import { VmInspector } from '../../vm/inspection/vm-inspector.js';
import type { ActivityTally } from './activity-tally.js';
import { runEndOf } from './ending.js';
import type { Post, WorkerRequest } from './protocol.js';

const PREDICT_WARNING = 'predict is for a single run: fasttrack checks each schedule in its place';

function inVirtualTime(settings: RunnerSettings): RunnerSettings {
  return { ...settings, launch: { ...settings.launch, clock: 'virtual' } };
}

/** Assertions are on, unless a later switch says otherwise. */
function withAssertions(settings: RunnerSettings): RunnerSettings {
  const { launch } = settings;
  const assertionSwitches = ['-ea', ...launch.assertionSwitches];
  return inVirtualTime({ ...settings, launch: { ...launch, assertionSwitches } });
}

/** `lock-usage` over many schedules. The detector itself is rolled back with the VM. */
class LockCensus {
  course: Course = {};
  readonly settings: RunnerSettings;
  private detector: LockUsageDetector | undefined;

  constructor(request: WorkerRequest, settings: RunnerSettings) {
    const listener = new Listeners();
    const definition = lockUsage(new VmInspector(), (each) => (this.detector = listener.add(each)));
    const detectors = [...settings.detectors, definition];
    this.settings = request.detectors.includes(LOCK_USAGE)
      ? { ...settings, detectors, listener }
      : settings;
  }

  addSchedule(): void {
    if (this.detector === undefined) return;
    this.course = mergeSections([this.course.sections, { lockUsage: this.detector.summary() }]);
  }
}

export function searchInWorker(
  request: WorkerRequest,
  plan: SearchPlan,
  settings: RunnerSettings,
  tally: ActivityTally,
  post: Post,
): void {
  if (request.detectors.includes(PREDICT)) settings.host.warn(PREDICT_WARNING);
  const census = new LockCensus(request, settings);
  const { end, emptyScope, sharedVariables, ...notes } = explore(
    withAssertions(census.settings),
    plan,
    {
      isNew: (finding) => isNew(finding, request),
      failOn: request.failOn,
      found: (finding) => post({ type: 'finding', finding }),
      output: (output, showsFinding) => post({ type: 'output', output, showsFinding }),
      progressed(schedules) {
        census.addSchedule();
        post({ type: 'progress', schedules });
      },
    },
  );
  const describer = new Describer(new VmInspector());
  post({
    type: 'ended',
    end: runEndOf(end, describer),
    counts: undefined,
    ...notes,
    course: {
      ...census.course,
      activity: tally.activity(sharedVariables),
      ...(emptyScope && { emptyScope }),
    },
  });
}

export function replayInWorker(
  schedule: NonNullable<WorkerRequest['replay']>,
  settings: RunnerSettings,
  post: Post,
): void {
  // A witness was confirmed with the assertions that its run had.
  const asRecorded =
    schedule.strategy === PREDICT ? inVirtualTime(settings) : withAssertions(settings);
  const { end, findings, divergence } = replay(asRecorded, schedule);
  for (const finding of findings) post({ type: 'finding', finding });
  const describer = new Describer(new VmInspector());
  post({ type: 'ended', end: runEndOf(end, describer), counts: undefined, divergence });
}
