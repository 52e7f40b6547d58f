// --trace and analyze, through the command.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { fixtureClasses } from '../support/fixture-classes.js';
import { racecheck, ROOT } from '../support/processes.js';
import { assertRefused } from '../support/refusal.js';
import { readJson, workspace } from '../support/workspace.js';

const KEPT_TRACE = path.join(ROOT, 'test', 'fixtures', 'traces', 'version-1.trace');
const ALL = 'fasttrack,goldilocks,hybrid,object,lock-order,lock-usage';

async function reported(cwd, command, ...args) {
  const run = await racecheck([command, '--json', 'report.json', ...args], { cwd });
  const report = readJson(cwd, 'report.json');
  const found = report.findings.map(({ kind, variable }) => variable ?? kind).sort();
  return { ...run, report, found };
}

async function recorded(cwd, name, ...options) {
  return reported(
    cwd,
    'run',
    '--trace',
    'run.trace',
    ...options,
    '-cp',
    await fixtureClasses(),
    name,
  );
}

const RECORDED_FINDINGS = [
  'Recorded$Box.plain',
  'Recorded.box',
  'deadlock',
  'int[]',
  'java.util.HashMap',
];

test('analysing a trace gives the report of the live run, with every detector', async (t) => {
  const cwd = workspace(t);
  const live = await recorded(cwd, 'Recorded', '--detector', ALL);
  const analysed = await reported(cwd, 'analyze', '--detector', ALL, 'run.trace');
  t.deepEqual(analysed.report, live.report);
  const filtered = await reported(cwd, 'analyze', '--filter', 'span,redundant', 'run.trace');
  t.deepEqual(filtered.found, RECORDED_FINDINGS);
  t.deepEqual([live.status, analysed.status], [66, 66]);
  t.true(RECORDED_FINDINGS.every((each) => live.found.includes(each)));
});

test('a trace needs no detector to be recorded, and converts to STD', async (t) => {
  const cwd = workspace(t);
  await recorded(cwd, 'Locks', '--detector', 'none');
  const analysed = await reported(cwd, 'analyze', '--trace', 'run.std', 'run.trace');
  t.deepEqual(analysed.found, ['Locks$Account.sometimes']);
  t.is(analysed.report.findings[0].diagnosis.pattern, 'lock-on-one-side');
  const lines = fs.readFileSync(path.join(cwd, 'run.std'), 'utf8').trimEnd().split('\n');
  t.true(
    lines.every((line) => /^T\d+\|([rw]\(V|(acq|rel)\(L|(fork|join)\(T)\d+\)\|\d+$/.test(line)),
  );
  const linesOf = ({ report }) =>
    report.findings.flatMap(({ accesses }) => accesses.map(({ stack }) => stack[0].line));
  t.deepEqual(linesOf(await reported(cwd, 'analyze', 'run.std')), linesOf(analysed));
});

test('omitted calls order what they may have, and no more', async (t) => {
  const cwd = workspace(t);
  const live = await recorded(cwd, 'Omitted', '--trace-omit', 'Omitted$Library');
  t.is(live.found.length, 9, 'by Java’s rules, the plain flags order nothing');
  t.true(fs.statSync(path.join(cwd, 'run.trace')).size < 50_000);
  const { found } = await reported(
    cwd,
    'analyze',
    '--detector',
    'goldilocks,hybrid,predict',
    'run.trace',
  );
  t.deepEqual(found, ['Omitted.racy']);
});

test('a trace of version 1 opens', async (t) => {
  const { found, report } = await reported(
    workspace(t),
    'analyze',
    '--detector',
    'fasttrack,lock-usage',
    KEPT_TRACE,
  );
  t.deepEqual(found, RECORDED_FINDINGS);
  t.like(
    report.findings.find(({ variable }) => variable === 'int[]'),
    {
      id: '6428444d',
      index: 70,
      accesses: [{ thread: 'main', stack: [{ line: 28 }] }, { thread: 'renamed' }],
    },
  );
  t.like(report.lockUsage.guardedFields[0], { field: 'Recorded.guarded', lock: 'LOCK' });
});

test('a cut trace names the place, and reports what came before it', async (t) => {
  const whole = fs.readFileSync(KEPT_TRACE);
  const start = whole.indexOf('\n', whole.indexOf('\n') + 1) + 1;
  const length = start + whole.readUInt32LE(start + 1) - 10;
  const cwd = workspace(t, { 'cut.trace': whole.subarray(0, length) });
  const { status, stderr, found } = await reported(cwd, 'analyze', 'cut.trace');
  t.is(status, 125);
  t.regex(
    stderr,
    new RegExp(`racecheck: cut.trace, at byte ${length}, after event \\d+: .* cut short\n`),
  );
  t.true(found.includes('Recorded.box'));
});

test('STD is read as published traces write it, also gzipped', async (t) => {
  const events = `T0|w(V1)|1 T0|fork(1)|2 T0|fork(T1)|2 T1|begin|3 T1|req(L0)|4 T1|acq(L0)|4 T1|acq(L0)|5
    T1|w(Cart@1f.items[0])|6 T1|rel(L0)|7 T1|rel(L0)|8 T1|r(V1)|9 T1|w(V2)|10 T0|r(Cart@1f.items[0])|11
    T0|join(T1)|12 T0|w(V2)|13 T9|r(V3)|-1`;
  const text = `\ufeff${events.split(/\s+/).join('\r\n')}`;
  const cwd = workspace(t, {
    'a.std.gz': zlib.gzipSync(text),
    'bad.std': `${text}\n\nT1|w V1|3\n`,
  });
  t.like(await reported(cwd, 'analyze', 'a.std.gz'), { status: 66, found: ['Cart@1f.items[0]'] });
  const bad = await reported(cwd, 'analyze', 'bad.std');
  t.like(bad, { status: 125, found: ['Cart@1f.items[0]'] });
  t.regex(bad.stderr, /^racecheck: bad.std:18: the operation is none of/m);
});

test('what is no trace is refused, and no input is overwritten', async (t) => {
  const cwd = workspace(t, { empty: '', text: 'Dear all,\n', newer: 'racecheck trace 2\n{}\n' });
  const refused = async (line, message) =>
    assertRefused(t, await racecheck(line.split(' '), { cwd }), cwd, message);
  await refused('analyze absent', /cannot read the trace absent: no such file/);
  await refused('analyze empty', /is empty/);
  await refused('analyze text', /text:1: expected an event/);
  await refused('analyze newer', /version 2.*upgrade/);
  await refused('analyze --trace text text', /would overwrite text/);
  await refused('run --trace text -cp . Absent', /Absent was not found/);
  t.is(fs.readFileSync(path.join(cwd, 'text'), 'utf8'), 'Dear all,\n');
  await refused('run --trace-omit a.B app.jar', /needs --trace/);
  await refused(
    `analyze --trace text/a ${path.relative(cwd, KEPT_TRACE)}`,
    /cannot write the trace text\/a/,
  );
});
