// The commands that read the store, on runs of a scripted worker.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { withScriptedWorker } from '../support/scripted-worker.js';
import { readJson } from '../support/workspace.js';

/** The program's arguments name the samples to find; `stop` ends the run early. */
function findsNamed({ request, samples, start, find, end }) {
  const names = request.launch.programArguments;
  start();
  names.filter((name) => name in samples).forEach((name) => find(samples[name]));
  end(names.includes('stop') ? { outcome: 'halted' } : undefined);
}

function project(t, files) {
  const { cwd, run } = withScriptedWorker(t, findsNamed, files);
  const read = (file) => fs.readFileSync(path.join(cwd, file), 'utf8');
  return { cwd, read, run: (line, options) => run(line.split(' '), options) };
}

test('runs, show and prune tell and trim the history', async (t) => {
  const { run } = project(t);
  await run('run app.jar FIELD_RACE ARRAY_RACE');
  await run('run --seed=4 --json a.json -jar app.jar GROWN_FIELD_RACE --seed $x');
  t.regex((await run('runs')).stdout, /^RUN .*\n2 .* exited +1 +0 +4 +app.jar\n1 .* exited +2 /);
  t.regex(
    (await run('runs --findings --limit 1')).stdout,
    /\n9f2c41ab .*run 1.*run 2\) +2 +shop.*\n$/,
  );
  const { stdout } = await run('show [9F2c]');
  t.regex(stdout, /^Data race on shop.Cart.total[^]*Fix: Take it[^]*First seen .*run 1.*run 2/);
  t.true(stdout.endsWith("racecheck run --seed 4 -jar app.jar GROWN_FIELD_RACE --seed '$x'\n"));
  t.regex((await run('prune --older-than 1')).stderr, /deleted 0 runs/);
  t.regex((await run('prune --keep 1')).stderr, /deleted 1 run /);
  t.like(await run('show 00c0ffee'), { status: 125, stdout: '' });
});

test('a baseline loses no entry to a run that was cut short, and replaces no other file', async (t) => {
  const { run, read } = project(t, { 'notes.txt': 'Some notes that matter.\n' });
  const ids = () => read('racecheck-baseline.txt').match(/^\w{8}/gm);
  await run('run app.jar FIELD_RACE');
  await run('baseline');
  await run('run app.jar ARRAY_RACE stop');
  t.regex((await run('baseline')).stderr, /no complete check/);
  t.deepEqual(ids(), ['00c0ffee', '9f2c41ab']);
  await run('run app.jar MAP_RACE');
  await run('baseline --append');
  t.is(ids().length, 3);
  await run('baseline --run 1');
  t.deepEqual(ids(), ['9f2c41ab']);
  t.is((await run('baseline --output notes.txt')).status, 125);
  t.is(read('notes.txt'), 'Some notes that matter.\n');
});

test('an advisory finding fails a run only when asked to', async (t) => {
  const { run } = project(t);
  const advised = await run('run app.jar POTENTIAL_RACE');
  t.is(advised.status, 0);
  t.regex(advised.stderr, /^Potential race on shop.Cart.owner/);
  t.is((await run('run --fail-on potential-race app.jar POTENTIAL_RACE')).status, 66);
});

test('a finding is printed once a pair of its lines escapes the suppressions', async (t) => {
  const { cwd, run } = project(t, { rules: 'race:Cart.add' });
  t.is((await run('run --suppressions rules app.jar FIELD_RACE')).status, 0);
  const { status, stderr } = await run(
    'run --suppressions rules --json a.json app.jar FIELD_RACE GROWN_FIELD_RACE',
  );
  t.is(status, 66);
  t.regex(stderr, /^Data race on/);
  t.deepEqual(readJson(cwd, 'a.json').suppressed, []);
});

test('a report that cannot be written does not cost the others', async (t) => {
  const { run, read } = project(t);
  t.is((await run('run --json app.jar/a.json --junit a.xml app.jar FIELD_RACE')).status, 125);
  t.regex(read('a.xml'), /failures="1"/);
  t.is((await run('report --format junit')).stdout, read('a.xml'));
});
