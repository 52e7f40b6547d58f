// Follows the advice of each pattern on a sample. The expected patterns are model-labelled.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { PATTERN_NAMES } from '../../dist/reports/wording/findings.js';
import { ROOT } from '../support/processes.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, remove, temporaryFolder, writeFiles } from '../support/workspace.js';

const SOURCE = fs.readFileSync(path.join(ROOT, 'test/fixtures/diagnosis/Fixes.java'), 'utf8');
const SAMPLES = [...SOURCE.matchAll(/\/\/ sample: (\w+) (\S+) (.+)/g)].map((it) => it.slice(1));

const cwd = temporaryFolder();
test.after.always(() => remove(cwd));

async function check(source, names) {
  writeFiles(cwd, { 'Fixes.java': source });
  const line = ['run', '--json', 'report.json', 'Fixes.java', ...names];
  return { ...(await warmRacecheck(line, { cwd })), ...readJson(cwd, 'report.json') };
}

let broken, halted, fixed;
test.before(async () => {
  const names = SAMPLES.map(([name]) => name);
  // A halt would take the place of the cycles before it.
  broken = await check(SOURCE, names.slice(0, -1));
  halted = await check(SOURCE, names.slice(-1));
  fixed = await check(SOURCE.replace(/^.*\/\/ fix:/gm, ''), names);
});

function findingsOf(sample) {
  const isIn = ({ stack }) => stack.some((frame) => frame.class.split('$')[1] === sample);
  return [...broken.findings, ...halted.findings].filter((each) =>
    (each.accesses ?? each.threads).some(isIn),
  );
}

for (const [sample, pattern, words] of SAMPLES) {
  test(`${sample} is a ${pattern}, with the advice that the sample follows`, (t) => {
    const diagnoses = findingsOf(sample).map(({ diagnosis }) => diagnosis);
    t.like(diagnoses, [{ pattern }]);
    t.is(diagnoses.length, 1);
    t.true(diagnoses[0].fix.includes(words), diagnoses[0].fix);
  });
}

test('every pattern has a sample', (t) => {
  t.deepEqual(
    [...new Set(SAMPLES.map(([, pattern]) => pattern))].sort(),
    Object.keys(PATTERN_NAMES).sort(),
  );
});

test('once the advice is followed, nothing races and every thread ends', (t) => {
  t.deepEqual(fixed.findings, []);
  t.like(fixed, { status: 0, stdout: '0 still run\n' });
});

test('a collection goes by its field, and a lock by its expression and the line that took it', (t) => {
  t.like(findingsOf('Sessions'), [
    { variable: 'java.util.HashMap', heldIn: 'Fixes$Sessions.byUser' },
  ]);
  t.regex(broken.stderr, /\] Fixes\$Sessions\.byUser \(a HashMap\)/);
  const line = SOURCE.split('\n').findIndex((text) => text.includes('stockLock.lock()')) + 1;
  t.true(broken.stderr.includes(`holding this.stockLock since Fixes.java:${line}\n`));
  const [{ accesses, diagnosis }] = findingsOf('TwoLocks');
  t.regex(accesses[0].locks[0], /^java\.util\.concurrent\.locks\.ReentrantLock@\d+$/);
  t.regex(diagnosis.cause, /holds this\.stockLock and .* holds this\.orderLock/);
});

test('a halt shows the daemon that needs the lock', (t) => {
  const [{ threads }] = findingsOf('Awaiting');
  t.like(threads, [
    { thread: 'main', takenLocks: [{ name: 'this.journal' }] },
    { daemon: true, awaitedLock: 'this.journal', waitsFor: { heldBy: 'main' } },
  ]);
});
