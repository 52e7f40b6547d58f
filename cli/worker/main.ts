/** The worker thread's entry point: loads the VM's bundle quickly, and starts it. */
import { workerData } from 'node:worker_threads';
import { bundledFile } from '../installation.js';
import { loadCachedBundle } from './code-cache.js';
import type { WorkerRequest } from './protocol.js';
import { optimizeAsUsual, optimizeCheaply, optimizeLate } from './tune-v8.js';
import type * as Worker from './work.js';

optimizeLate();
const bundle = loadCachedBundle<typeof Worker>(bundledFile('vm.cjs'));
const request = workerData as WorkerRequest;
// An analysis boots no JDK.
if ('trace' in request.launch) optimizeAsUsual();

void bundle.exports.startWorker(request, {
  importModule: (url) => import(url),
  cache: bundle.cache,
  booted() {
    bundle.save();
    optimizeAsUsual();
  },
  programIsLarge() {
    // An agent can be large, and a cache that was saved under other flags would never be accepted.
    bundle.save();
    optimizeCheaply();
  },
});
