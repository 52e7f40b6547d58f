// Which arrays and JDK objects are one variable, and how the baselines that gave several one id fare.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { fixtureClasses } from '../support/fixture-classes.js';
import { racecheck, ROOT } from '../support/processes.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, workspace } from '../support/workspace.js';

/** An earlier release wrote it, from a run on all the objects. */
const OLD_BASELINE = path.join(ROOT, 'test', 'fixtures', 'baseline-shared-ids.txt');
const FIRST = ['notes', 'copy', 'seen', 'board', 'padding', 'plain', 'left'];
const LOOK_ALIKES = ['bills', 'spare', 'done', 'moves', 'ledger', 'mine', 'collected', 'right'];
const TWICE = ['lines', 'lazy', 'group', 'cached', 'gather'];
const numbered = (digit) => TWICE.map((name) => name + digit);
const ALL = [...FIRST, ...LOOK_ALIKES, ...numbered(1), ...numbered(2)];

async function check(cwd, objects, ...options) {
  const target = ['-cp', await fixtureClasses(), 'Allocations', ...objects];
  const run = await warmRacecheck(['run', '--json', 'report.json', ...options, ...target], { cwd });
  return { ...run, ...readJson(cwd, 'report.json') };
}

test('a new baseline hides no look-alike, and holds for other callers of one variable', async (t) => {
  const cwd = workspace(t);
  await check(cwd, [...FIRST, ...numbered(1)]);
  await racecheck(['baseline', '--output', 'known.txt'], { cwd });
  const text = fs.readFileSync(path.join(cwd, 'known.txt'), 'utf8');
  t.regex(text, /ArrayList allocated in Allocations.newList for Allocations.<init>$/m);

  const run = await check(
    cwd,
    [...LOOK_ALIKES, ...FIRST, ...numbered(2)],
    '--baseline',
    'known.txt',
  );
  t.is(run.status, 66);
  t.is(run.findings.length, LOOK_ALIKES.length);
  t.is(run.baselined.length, FIRST.length + TWICE.length);
  t.deepEqual(run.fixed, []);
});

test('an old baseline matches what it matched, also once it is added to', async (t) => {
  const cwd = workspace(t);
  fs.copyFileSync(OLD_BASELINE, path.join(cwd, 'known.txt'));
  await check(cwd, FIRST);
  await racecheck(['baseline', '--append', '--output', 'known.txt'], { cwd });
  const run = await check(cwd, ALL, '--baseline', 'known.txt', '--sarif', 'report.sarif');
  t.is(run.status, 0);
  t.is(run.baselined.length, ALL.length - TWICE.length);
  t.deepEqual(run.fixed, []);

  const prints = readJson(cwd, 'report.sarif').runs[0].results.map((each) => each.fingerprints);
  const idsIn = (version) => new Set(prints.map((each) => each[`racecheckId/v${version}`]));
  const oldIds = fs.readFileSync(OLD_BASELINE, 'utf8').match(/^\w{8}/gm);
  t.deepEqual([...idsIn(1)].sort(), oldIds.sort());
  t.is(idsIn(2).size, prints.length);
});

test('a trace gives the ids of its run, whichever detector recorded it', async (t) => {
  const cwd = workspace(t);
  const { findings } = await check(cwd, ALL);
  await check(cwd, ALL, '--detector', 'none', '--trace', 'run.trace');
  await racecheck(['analyze', '--json', 'trace.json', 'run.trace'], { cwd });
  const idsOf = (all) => all.map(({ id }) => id).sort();
  t.deepEqual(idsOf(readJson(cwd, 'trace.json').findings), idsOf(findings));
});

test('an old replay shows its old id, which leads to the history of the new one', async (t) => {
  const cwd = workspace(t);
  const [{ id, formerId }] = (await check(cwd, ['notes'])).findings;
  t.regex((await racecheck(['show', formerId], { cwd })).stdout, new RegExp(`\\[${id}\\]`));

  const line = ['run', '-cp', await fixtureClasses(), 'Allocations', 'notes'];
  const replay = { format: 'racecheck-replay', version: 1, kind: 'data-race', title: '' };
  const file = path.join(cwd, 'old.json');
  fs.writeFileSync(file, JSON.stringify({ ...replay, id: formerId, arguments: line }));
  t.is((await racecheck(['replay', '--json', 'replay.json', file], { cwd })).status, 66);
  t.like(readJson(cwd, 'replay.json').findings, [{ id: formerId }]);

  const { stdout } = await racecheck(['runs', '--findings'], { cwd });
  t.regex(stdout, new RegExp(`^ID .*\\n${id} .*\\) +2 +java.util.ArrayList\\n$`));
});
