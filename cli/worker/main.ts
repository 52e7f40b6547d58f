/** The worker thread's entry point: loads the VM's bundle quickly, and starts it. */
import { workerData } from 'node:worker_threads';
import { bundledFile } from '../installation.js';
import { loadCachedBundle } from './code-cache.js';
import type { WorkerRequest } from './protocol.js';
import { tuneV8 } from './tune-v8.js';
import type * as Worker from './work.js';

tuneV8();
const bundle = loadCachedBundle<typeof Worker>(bundledFile('vm.cjs'));

void bundle.exports.startWorker(workerData as WorkerRequest, {
  importModule: (url) => import(url),
  booted: () => bundle.save(),
});
