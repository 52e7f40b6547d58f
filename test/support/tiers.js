import { java, racecheck } from './processes.js';

export const TIERS = {
  interpreter: ['--no-compile'],
  compiler: ['--compile-threshold', '1'],
};

/** Runs a main class on `java` and in each tier, and returns the lines that each printed. */
export async function outputsOf(cwd, mainClass, { input, command = racecheck } = {}) {
  const target = ['-cp', '.', mainClass];
  const runs = Object.entries(TIERS).map(([name, flags]) => [
    name,
    command(['run', ...flags, ...target], { cwd, input }),
  ]);
  const outputs = {};
  for (const [name, started] of [['java', java(target, { cwd, input })], ...runs]) {
    const { status, stdout, stderr } = await started;
    if (status !== 0) throw new Error(`${name} exited with ${status}:\n${stderr}`);
    outputs[name] = stdout.split('\n');
  }
  return outputs;
}
