/** The worker thread's entry point: loads the VM's bundle quickly, and starts it. */
import { fileURLToPath } from 'node:url';
import { workerData } from 'node:worker_threads';
import { loadCachedBundle } from './code-cache.js';
import type { WorkerRequest } from './worker-protocol.js';
import type * as Worker from './worker.js';

const bundle = loadCachedBundle<typeof Worker>(fileURLToPath(new URL('vm.cjs', import.meta.url)));

void bundle.exports.startWorker(workerData as WorkerRequest, {
  importModule: (url) => import(url),
  booted: () => bundle.save(),
});
