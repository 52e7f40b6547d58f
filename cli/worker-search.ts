/** The worker thread's part in a search, and in the replay of one of its schedules. */
import { Describer } from '../detectors/describer.js';
import { isProven } from '../detectors/findings.js';
import { PREDICT } from '../detectors/predict/witness.js';
import { explore, replay } from '../explorer/explore.js';
import type { SearchPlan } from '../explorer/plan.js';
import type { RunnerSettings } from '../explorer/runner.js';
import { standingOf } from '../reports/gate/gate.js';
import { VmInspector } from '../vm/inspection/vm-inspector.js';
import { runEndOf } from './worker-ending.js';
import type { Post, WorkerRequest } from './worker-protocol.js';

function inVirtualTime(settings: RunnerSettings): RunnerSettings {
  return { ...settings, launch: { ...settings.launch, clock: 'virtual' } };
}

/** Assertions are on, unless a later switch says otherwise. */
function withAssertions(settings: RunnerSettings): RunnerSettings {
  const { launch } = settings;
  const assertionSwitches = ['-ea', ...launch.assertionSwitches];
  return inVirtualTime({ ...settings, launch: { ...launch, assertionSwitches } });
}

export function searchInWorker(
  request: WorkerRequest,
  plan: SearchPlan,
  settings: RunnerSettings,
  post: Post,
): void {
  const { end, coverage, endsSearch } = explore(withAssertions(settings), plan, {
    counts: (finding) =>
      isProven(finding) &&
      request.failOn.includes(finding.kind) &&
      standingOf(finding, request.known).status === 'new',
    found: (finding) => post({ type: 'finding', finding }),
    output: (output, showsFinding) => post({ type: 'output', output, showsFinding }),
    progressed: (schedules) => post({ type: 'progress', schedules }),
  });
  const describer = new Describer(new VmInspector());
  post({ type: 'ended', end: runEndOf(end, describer), counts: undefined, coverage, endsSearch });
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
