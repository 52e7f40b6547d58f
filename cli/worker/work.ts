/** The worker thread: loads the detectors, and runs the program, searches it, or plays its trace. */
import { parentPort } from 'node:worker_threads';
import { TraceError } from '../../instrumentation/trace/format.js';
import { stackFilterOf } from '../../reports/gate/suppressions.js';
import { analyzeInWorker } from './analysis.js';
import { loadDetectors, type LoadedDetectors } from './detectors.js';
import { type Engine, WorkerHost } from './host.js';
import type { WorkerMessage, WorkerRequest } from './protocol.js';
import { runInWorker } from './run.js';
import { replayInWorker, searchInWorker } from './search.js';

/** What the code that loaded this bundle does for it. A cached script cannot import by itself. */
export interface Loader extends Engine {
  readonly importModule: (url: string) => Promise<unknown>;
}

function post(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

function refuse(error: Error): void {
  post({
    type: 'ended',
    end: { outcome: 'error', message: error.message, details: [] },
    counts: undefined,
  });
}

async function work(
  request: WorkerRequest,
  loaded: LoadedDetectors,
  loader: Loader,
): Promise<void> {
  const { launch, include, exclude, search, replay } = request;
  // The code cache is for a VM that has booted, and an analysis would leave a poor one.
  const host = new WorkerHost(request, post, 'trace' in launch ? { booted() {} } : loader);
  if ('trace' in launch) return analyzeInWorker(request, launch.trace, loaded, host, post);
  const isSuppressed = stackFilterOf(request.known.suppressions);
  const settings = { launch, host, ...loaded, include, exclude, isSuppressed };
  if (search) searchInWorker(request, search, settings, host.tally, post);
  else if (replay) replayInWorker(replay, settings, post);
  else await runInWorker(request, launch, loaded, host, post);
}

export async function startWorker(request: WorkerRequest, loader: Loader): Promise<void> {
  const loaded = await loadDetectors(request.detectors, loader.importModule).catch(refuse);
  try {
    if (loaded) await work(request, loaded, loader);
  } catch (error) {
    if (!(error instanceof TraceError)) throw error;
    refuse(error);
  }
}
