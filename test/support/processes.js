import { spawn } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import pLimit from 'p-limit';
import { findJdk, jdkTool } from '../../dist/cli/launch/jdk.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const RACECHECK = path.join(ROOT, 'bin', 'racecheck.js');
export const JDK = findJdk();

/** Only there so that a hang fails its test and leaves no process behind. */
export const HANG_MS = 240_000;

/** One more than there are cores, since some processes mostly wait. */
export const inTurn = pLimit(os.availableParallelism() + 1);

/** The tests' own, without what would change a run. */
export function environmentWith(env) {
  const quiet = {
    GITHUB_ACTIONS: undefined,
    CLASSPATH: undefined,
    JAVA_TOOL_OPTIONS: undefined,
    JDK_JAVA_OPTIONS: undefined,
    FORCE_COLOR: undefined,
    RACECHECK_DEBUG: undefined,
  };
  return { ...process.env, ...quiet, ...env };
}

function start(command, args, { cwd, env, uid, input = '', hangMs = HANG_MS, onStdout, onStderr }) {
  const child = spawn(command, args, {
    cwd,
    uid,
    env: environmentWith(env),
    timeout: hangMs,
    killSignal: 'SIGKILL',
  });
  const output = { stdout: '', stderr: '' };
  const listeners = { stdout: onStdout, stderr: onStderr };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
      listeners[name]?.(output[name], child);
    });
  }
  // The child need not read its input.
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input);
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
}

/**
 * Runs a command to its end. `input: null` keeps its stdin open. `onStdout` and `onStderr` get all
 * the text so far, and the child.
 */
export function execute(command, args, options = {}) {
  return inTurn(start, command, args, options);
}

export function racecheck(args, options) {
  return execute(process.execPath, [RACECHECK, ...args], options);
}

/** `options.jdk` is another JDK's home, here and for its other tools. */
export function java(args, options) {
  return execute(jdkTool(options?.jdk ?? JDK, 'java'), args, options);
}

/** Runs `javac` or `jar`, which must succeed. */
export async function runJdkTool(name, args, options) {
  const run = await execute(
    jdkTool(options?.jdk ?? JDK, name),
    ['-J-XX:TieredStopAtLevel=1', '-J-XX:+UseSerialGC', ...args],
    options,
  );
  if (run.status !== 0) throw new Error(`${name} failed:\n${run.stderr}`);
}

/** For `onStdout` and `onStderr`: sends the signal once, when the text has appeared. */
export function signalAt(text, signal) {
  return (output, child) => {
    if (output.includes(text) && !child.killed) child.kill(signal);
  };
}
