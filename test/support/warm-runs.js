/**
 * `racecheck run` in a process that has run other programs before. That takes a third of the time,
 * since most of a short run goes to V8's warming up. Each run has a new VM. It is for
 * programs that leave no sockets or subprocesses behind, and for command lines that are not refused.
 */
import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { environmentWith, HANG_MS, inTurn } from './processes.js';

const ENTRY = fileURLToPath(new URL('warm-process.js', import.meta.url));
/** The stack is nearly all that a main thread has, and the nursery is that of the real worker. */
const V8_OPTIONS = ['--stack-size=7000', '--max-semi-space-size=64'];

const idle = [];

/** An idle one must not keep the tests' own process alive. */
function startProcess() {
  const child = fork(ENTRY, { execArgv: V8_OPTIONS, silent: true, env: environmentWith() });
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8');
  for (const handle of [child, child.channel, child.stdout, child.stderr]) handle.unref();
  return child;
}

/** Resolves to the text before the mark and the status after it. If the process dies, there is none. */
function readRun(stream, endMark) {
  return new Promise((resolve) => {
    let text = '';
    const finish = (result) => {
      stream.off('data', add).off('end', died);
      resolve(result);
    };
    const died = () => finish({ text, status: null });
    const add = (piece) => {
      const [before, after] = (text += piece).split(endMark);
      if (after?.endsWith('\n')) finish({ text: before, status: Number(after) });
    };
    stream.on('data', add).on('end', died);
  });
}

async function run(args, { cwd, input }) {
  const child = idle.pop() ?? startProcess();
  const endMark = randomUUID();
  const hang = setTimeout(() => child.kill('SIGKILL'), HANG_MS);
  child.send({ args, cwd, input, endMark });
  const [out, err] = await Promise.all(
    [child.stdout, child.stderr].map((it) => readRun(it, endMark)),
  );
  clearTimeout(hang);
  if (out.status === null) throw new Error(`racecheck ${args.join(' ')} died:\n${err.text}`);
  idle.push(child);
  return { status: out.status, signal: null, stdout: out.text, stderr: err.text };
}

export function warmRacecheck(args, options) {
  return inTurn(run, args, options);
}
