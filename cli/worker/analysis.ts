/** The worker thread's part in the analysis of a trace. */
import type { TraceEnd } from '../../instrumentation/trace/format.js';
import { playTrace } from '../../instrumentation/trace/read/play-trace.js';
import { RecordedInspector } from '../../instrumentation/trace/read/recorded-inspector.js';
import type { Activity } from '../../reports/run-report.js';
import type { Host } from '../../vm/host.js';
import { Checks } from './checks.js';
import type { LoadedDetectors } from './detectors.js';
import type { Post, RunEnd, WorkerRequest } from './protocol.js';

function analysisEnd(recorded: TraceEnd): RunEnd {
  switch (recorded.outcome) {
    case 'exited':
      return recorded;
    case 'stopped':
      return { outcome: 'timeout' };
    case 'error':
      return { ...recorded, details: [] };
    default:
      return { outcome: recorded.outcome };
  }
}

export async function analyzeInWorker(
  request: WorkerRequest,
  trace: string,
  detectors: LoadedDetectors,
  host: Host,
  post: Post,
): Promise<void> {
  const inspector = new RecordedInspector();
  const checks = new Checks(request, detectors, inspector, post);
  checks.beginRecording();
  const stopRequested = (): boolean => host.stopRequested();
  const { end, events } = playTrace(trace, {
    pipeline: checks.pipeline,
    inspector,
    stopRequested,
    cycleClosed: (threads) => checks.addCycle(threads),
  });
  // A file with no event in it is bad input, and no run to store.
  if (events > 0) host.programStarted();
  const activity = inspector.activity as Activity | undefined;
  checks.conclude(end ?? { outcome: 'stopped' }, activity);
  const isWhole = await checks.predict(host);
  checks.postEnd(end !== undefined && isWhole ? analysisEnd(end) : { outcome: 'stopped' }, {
    activity,
  });
}
