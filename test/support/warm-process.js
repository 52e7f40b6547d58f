/**
 * The process behind `warm-runs.js`. It takes one command line after another through `dispatch`, as
 * the real command does, but runs each VM in its own thread where that would start a worker.
 */
import fs from 'node:fs';
import { dispatch } from '../../dist/cli/dispatch.js';
import { printWarning } from '../../dist/cli/terminal.js';
import { loadDetectors } from '../../dist/cli/worker/detectors.js';
import { WorkerHost } from '../../dist/cli/worker/host.js';
import { runInWorker } from '../../dist/cli/worker/run.js';

async function runHere(job, observer, text) {
  const unread = text ? [Buffer.from(text)] : [];
  const { port1: input, port2: stdin } = new MessageChannel();
  const request = { ...job, stdin, signals: new Int32Array(new SharedArrayBuffer(12)) };
  let result;
  const handlers = {
    started: () => observer.started(),
    finding: ({ finding }) => observer.found(structuredClone(finding)),
    warning: ({ message }) => printWarning(message),
    'read-stdin': () => input.postMessage(unread.pop() ?? null),
    ended: ({ end, counts, course }) => (result = { ending: end, counts, course }),
  };
  const post = (message) => handlers[message.type](message);
  const detectors = await loadDetectors(job.detectors, (url) => import(url));
  await runInWorker(
    request,
    job.launch,
    detectors,
    new WorkerHost(request, post, { booted() {} }),
    post,
  );
  input.close();
  return result;
}

// Each run listens for signals.
process.setMaxListeners(0);
process.on('disconnect', () => process.exit());
process.on('message', async ({ args, cwd, input, endMark }) => {
  const jobRunner = (job, observer) => ({
    result: runHere(job, observer, input),
    shutDown: async () => true,
  });
  process.chdir(cwd);
  const status = await dispatch(args, {}, { jobRunner });
  for (const descriptor of [1, 2]) fs.writeSync(descriptor, `${endMark}${status}\n`);
});
