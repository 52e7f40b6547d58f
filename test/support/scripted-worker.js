/**
 * Installs the real command beside a worker that follows a script instead of running Java. That is
 * the only way to show the main thread a VM that crashes, hangs or exhausts its heap on demand.
 */
import fs from 'node:fs';
import path from 'node:path';
import { execute, ROOT } from './processes.js';
import * as samples from './sample-findings.js';
import { workspace, writeFiles } from './workspace.js';

function workerSource(script) {
  return `
    const fs = require('node:fs');
    const threads = require('node:worker_threads');
    const send = (message) => threads.parentPort.postMessage(message);
    (${script})({
      fs,
      threads,
      request: threads.workerData,
      samples: ${JSON.stringify(samples)},
      start: () => send({ type: 'started' }),
      find: (finding) => send({ type: 'finding', finding }),
      askForInput: () => send({ type: 'read-stdin' }),
      end: (end = { outcome: 'exited', exitCode: 0 }, counts) => send({ type: 'ended', end, counts }),
    });`;
}

/** `script` is copied as text, so it can use nothing but its parameter. */
export function withScriptedWorker(t, script, files = {}) {
  const home = workspace(t, { 'dist/bundle/worker.cjs': workerSource(script) });
  for (const file of ['package.json', 'bin/racecheck.js', 'dist/bundle/cli.cjs']) {
    writeFiles(home, { [file]: fs.readFileSync(path.join(ROOT, file)) });
  }
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(home, 'node_modules'), 'junction');
  const cwd = workspace(t, { 'app.jar': '', ...files });
  const entry = path.join(home, 'bin/racecheck.js');
  const run = (args, options) => execute(process.execPath, [entry, ...args], { cwd, ...options });
  return { cwd, entry, run };
}
