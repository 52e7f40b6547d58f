// A disk, a folder or a process that fails in the middle of a run.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf } from '../../dist/reports/sources/repository.js';
import { Store } from '../../dist/reports/store/store.js';
import { execute, ROOT } from '../support/processes.js';
import { FIELD_RACE } from '../support/sample-findings.js';
import { withScriptedWorker } from '../support/scripted-worker.js';

const RUN = ['run', 'app.jar'];
const STORE = '.racecheck/races.db';
const NOBODY = 65534;

function findsOne({ samples, start, find, end }) {
  start();
  find(samples.FIELD_RACE);
  end();
}

function findsMany({ samples, start, find, end }) {
  start();
  for (let n = 0; n < 300; n++)
    find({ ...samples.FIELD_RACE, id: n.toString(16).padStart(8, '0') });
  end();
}

function printedIds(stderr) {
  return [...stderr.matchAll(/^Data race on .* \[(\w+)\]$/gm)].map(([, id]) => id);
}

function latestRun(cwd) {
  const store = Store.openOrCreate(path.join(cwd, STORE));
  const run = store.readRun(store.latestRun());
  store.close();
  return run;
}

test('after kill -9 in a stream of findings, the store holds each that was printed', async (t) => {
  const { cwd, run } = withScriptedWorker(t, findsMany);
  for (const count of [1, 4, 9, 20]) {
    const onStderr = (text, child) => printedIds(text).length >= count && child.kill('SIGKILL');
    const { stderr, signal } = await run(RUN, { onStderr });
    const { judged, ending } = latestRun(cwd);
    const printed = printedIds(stderr);
    t.deepEqual(
      judged.slice(0, printed.length).map(({ finding }) => finding.id),
      printed,
    );
    if (signal === 'SIGKILL' && printed.length < 300) t.is(ending, undefined);
  }
});

test('when files can grow no more, findings are printed and old files stay whole', async (t) => {
  const { cwd, entry, run } = withScriptedWorker(t, findsMany, { 'races.json': 'the last report' });
  const limited = ['-c', 'ulimit -f 100; exec "$@"', 'bash', process.execPath, entry];
  const { status, stderr } = await execute(
    'bash',
    [...limited, 'run', '--json', 'races.json', 'app.jar'],
    { cwd },
  );
  t.is(status, 125);
  t.regex(stderr, /^racecheck: the store .* check the disk/m);
  t.regex(stderr, /^racecheck: cannot write races.json: file too large/m);
  t.is(printedIds(stderr).length, 300);
  t.is(fs.readFileSync(path.join(cwd, 'races.json'), 'utf8'), 'the last report');
  t.deepEqual(fs.readdirSync(cwd).sort(), ['.racecheck', 'app.jar', 'races.json']);
  t.regex((await run(['report'])).stdout, /Data race/);
});

test('a full disk is named as one', async (t) => {
  const { cwd, run } = withScriptedWorker(t, findsOne);
  await run(RUN);
  const store = Store.openOrCreate(path.join(cwd, STORE));
  t.teardown(() => store.close());
  store.database.pragma('max_page_count = 1');
  const finding = { ...FIELD_RACE, explanation: 'x'.repeat(100_000) };
  t.throws(() => store.saveFinding(1, { finding, standing: { status: 'new' } }), {
    message: /is on a full disk/,
  });
  t.deepEqual(store.readRun(1).judged[0].finding, {
    ...FIELD_RACE,
    own: true,
    ownClasses: ['shop.Cart'],
  });
});

test('a store with a damaged page is left as it is', async (t) => {
  const { cwd, run } = withScriptedWorker(t, findsOne);
  await run(RUN);
  const file = path.join(cwd, STORE);
  const bytes = fs.readFileSync(file);
  fs.writeFileSync(file, bytes.fill(0xff, bytes.length - 4096));
  const { status, stderr } = await run(RUN);
  t.is(status, 125);
  t.regex(stderr, /^racecheck: the store .* is damaged.*\nData race/);
  t.true(fs.readFileSync(file).equals(bytes));
});

/** Permissions do not hold root back, so then another user runs racecheck, if it can be read. */
const uid = process.getuid() === 0 ? NOBODY : undefined;
const isPublic = (file) => ancestorsOf(file).every((each) => fs.statSync(each).mode & 0o001);
const canBeRefused = uid === undefined || [ROOT, process.execPath].every(isPublic);

for (const folder of ['.', '.racecheck']) {
  (canBeRefused ? test : test.skip)(`with ${folder} read-only, findings are printed`, async (t) => {
    const { cwd, entry, run } = withScriptedWorker(t, findsOne);
    fs.mkdirSync(path.join(cwd, folder), { recursive: true });
    for (const each of [cwd, path.resolve(entry, '../..')]) fs.chmodSync(each, 0o755);
    fs.chmodSync(path.join(cwd, folder), 0o555);
    const { status, stderr } = await run(RUN, { uid });
    fs.chmodSync(path.join(cwd, folder), 0o755);
    t.is(status, 125);
    t.regex(stderr, /^racecheck: the store .* cannot be (written|opened); .*\nData race/);
  });
}

test('a reader that closes the pipe gets no complaint', async (t) => {
  const { run } = withScriptedWorker(t, findsMany);
  const onStderr = (_, child) => child.stderr.destroy();
  t.like(await run(RUN, { onStderr }), { status: 66 });
  const onStdout = (_, child) => child.stdout.destroy();
  t.like(await run(['report', '--format', 'json'], { onStdout }), { status: 0, stderr: '' });
});
