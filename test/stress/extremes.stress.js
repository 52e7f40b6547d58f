// Programs that take much memory, many threads or no notice of their reader.
import test from 'ava';
import os from 'node:os';
import path from 'node:path';
import { resourceLimits } from '../../dist/cli/run/memory-limits.js';
import { racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { remove, temporaryFolder, workspace } from '../support/workspace.js';

const classes = temporaryFolder();
test.before(() =>
  runJdkTool('javac', ['-d', classes, path.join(ROOT, 'test/fixtures/java/Extremes.java')]),
);
test.after.always(() => remove(classes));

/** Adds what the store holds afterwards. */
async function goTo(t, extreme, flags = [], options = {}) {
  const cwd = workspace(t);
  const run = await racecheck(['run', ...flags, '-cp', classes, 'Extremes', extreme], {
    cwd,
    ...options,
  });
  const stored = JSON.parse((await racecheck(['report', '--format', 'json'], { cwd })).stdout);
  return { ...run, stored, variables: stored.findings.map(({ variable }) => variable) };
}

test('keeping more than -Xmx gives an OutOfMemoryError, and garbage does not', async (t) => {
  const run = await goTo(t, 'hoard', ['-Xmx32m', '--compile-threshold', '50']);
  t.like(run, { stdout: 'Java heap space\n'.repeat(3), stored: { exitCode: 0 } }, run.stderr);
  t.deepEqual(run.variables, ['Extremes.early']);
});

for (const [extreme, hoarded] of Object.entries({ fill: 'arrays', chain: 'small objects' })) {
  test(`${hoarded} that outgrow the memory end the run with a message, and its findings`, async (t) => {
    const run = await goTo(t, extreme, ['-Xmx4g'], { env: { RACECHECK_MEMORY_MB: '400' } });
    t.regex(run.stderr, /^racecheck: ran out of memory/m);
    t.like(run, { status: 125, stored: { outcome: 'error' }, variables: ['Extremes.early'] });
  });
}

test("the heap follows the machine's memory and -Xmx, and not Node's default", (t) => {
  const [small, large, unset] = [2 ** 20, 2 ** 50, undefined].map(
    (bytes) => resourceLimits(bytes).maxOldGenerationSizeMb,
  );
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  t.true(unset > memory / 2 ** 21);
  t.is(large, unset);
  t.is(small, Math.min(4096, unset));
});

test('a closed pipe ends a program that prints for ever', async (t) => {
  const onStdout = (_, child) => child.stdout.destroy();
  const run = await goTo(t, 'print', ['--fail-on', 'none'], { onStdout });
  t.like(run, { status: 141, stored: { outcome: 'interrupted' }, variables: ['Extremes.early'] });
  t.notRegex(run.stderr, /EPIPE|Broken pipe|internal error/);
});

test('a race that happens ten million times is one finding, with a count', async (t) => {
  const { variables, stored } = await goTo(t, 'repeat');
  t.deepEqual(variables, ['Extremes.early', 'Extremes.late']);
  t.true(stored.findings[1].count > 100);
});

test('among 10,000 threads, the one race is found and no other', async (t) => {
  const { stdout, variables } = await goTo(t, 'crowd');
  t.is(stdout, '10000\n');
  t.deepEqual(variables, ['Extremes.early', 'Extremes.late']);
});
