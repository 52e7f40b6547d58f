import test from 'ava';
import Database from 'better-sqlite3';
import fs from 'node:fs';
import path from 'node:path';
import { StoreError } from '../../dist/reports/store/store-error.js';
import { Store } from '../../dist/reports/store/store.js';
import { ROOT } from '../support/processes.js';
import * as samples from '../support/sample-findings.js';
import { workspace } from '../support/workspace.js';

const { ALL_JUDGED, asNew, LEFTOVERS, NO_LEFTOVERS, STARTED_AT } = samples;
const { ARRAY_RACE, FIELD_RACE, GROWN_FIELD_RACE, SETTINGS } = samples;
const SCHEMA_1 = fs.readFileSync(path.join(ROOT, 'test/fixtures/store-schema-1.sql'), 'utf8');

function findingsIn(store, run) {
  return store.readRun(run).judged.map(({ finding }) => finding);
}

function newStore(t) {
  const file = path.join(workspace(t), 'new', 'folder', 'races.db');
  const store = Store.openOrCreate(file);
  t.teardown(() => store.close());
  return { file, store };
}

function databaseOf(t, sql) {
  const file = path.join(workspace(t), 'races.db');
  new Database(file).exec(sql).close();
  return file;
}

function query(file, sql) {
  const database = new Database(file);
  const statement = database.prepare(sql);
  const result = statement.reader ? statement.all() : statement.run();
  database.close();
  return result;
}

for (const ending of [
  { outcome: 'exited', exitCode: 0 },
  { outcome: 'deadlock' },
  { outcome: 'halted' },
  { outcome: 'timeout' },
  { outcome: 'interrupted', signal: 'SIGTERM' },
  { outcome: 'error', message: 'no such native', details: ['at a.B.c'] },
]) {
  test(`a run with the outcome ${ending.outcome} reads back as it was written`, (t) => {
    const { store } = newStore(t);
    const number = store.startRun(SETTINGS, STARTED_AT);
    const counts = { accesses: 2 ** 40, checks: 0 };
    for (const judged of ALL_JUDGED) store.saveFinding(number, judged);
    store.finishRun(number, ending, counts, LEFTOVERS);
    const expected = {
      number,
      settings: SETTINGS,
      startedAt: STARTED_AT,
      judged: ALL_JUDGED,
      leftovers: LEFTOVERS,
      ending,
      counts,
    };
    t.deepEqual(store.readRun(number), expected);
  });
}

test('a finding that grows keeps its place, and leaves no old rows behind', (t) => {
  const [grown, direct] = [
    [FIELD_RACE, ARRAY_RACE, GROWN_FIELD_RACE],
    [GROWN_FIELD_RACE, ARRAY_RACE],
  ].map((findings) => {
    const { file, store } = newStore(t);
    const run = store.startRun(SETTINGS, STARTED_AT);
    for (const finding of findings) store.saveFinding(run, asNew(finding));
    return [findingsIn(store, run), query(file, 'SELECT count(*) FROM frames')];
  });
  t.deepEqual(grown, direct);
});

test('two runs that are open at once keep their own findings', (t) => {
  const { file, store } = newStore(t);
  const other = Store.openExisting(file);
  t.teardown(() => other.close());
  const [first, second] = [
    store.startRun(SETTINGS, STARTED_AT),
    other.startRun(SETTINGS, STARTED_AT),
  ];
  store.saveFinding(first, asNew(FIELD_RACE));
  other.saveFinding(second, asNew(GROWN_FIELD_RACE));
  t.deepEqual(findingsIn(other, first), [FIELD_RACE]);
  t.deepEqual(findingsIn(store, second), [GROWN_FIELD_RACE]);
  t.is(store.readRun(second).ending, undefined);
  t.is(store.latestRun(), second);
});

test('a store of schema 1 opens, and takes new runs', (t) => {
  const store = Store.openExisting(databaseOf(t, SCHEMA_1));
  t.teardown(() => store.close());
  t.deepEqual(store.readRun(1), {
    number: 1,
    settings: SETTINGS,
    startedAt: STARTED_AT,
    judged: ALL_JUDGED,
    leftovers: LEFTOVERS,
    ending: { outcome: 'deadlock' },
    counts: { accesses: 1200, checks: 310 },
  });
  t.deepEqual(findingsIn(store, 2), [FIELD_RACE]);
  t.is(store.readRun(2).ending, undefined);
  const run = store.startRun(SETTINGS, STARTED_AT);
  store.saveFinding(run, asNew(ARRAY_RACE));
  t.deepEqual(findingsIn(store, run), [ARRAY_RACE]);
});

test('deleting the runs empties every table', (t) => {
  const file = databaseOf(t, SCHEMA_1);
  query(file, 'DELETE FROM runs');
  for (const table of ['findings', 'accesses', 'stuck_threads', 'stacks', 'frames']) {
    t.deepEqual(query(file, `SELECT * FROM ${table}`), []);
  }
});

test('the query in the manual gives each access with its own line', (t) => {
  const manual = fs.readFileSync(path.join(ROOT, 'docs/store.md'), 'utf8');
  const sql = /```sql\n([^]*?)```/.exec(manual)[1];
  const upToRun2 = `${SCHEMA_1} DELETE FROM runs WHERE id > 2`;
  t.deepEqual(query(databaseOf(t, upToRun2), sql), [
    { variable: 'shop.Cart.total', kind: 'write', thread: 'worker-1', file: 'Cart.java', line: 12 },
    { variable: 'shop.Cart.total', kind: 'read', thread: 'main', file: 'Cart.java', line: 20 },
  ]);
});

function storeWithHistory(t) {
  const { file, store } = newStore(t);
  const daysAgo = (days) => new Date(Date.now() - days * 86_400_000);
  const runs = [
    [30, [FIELD_RACE, ARRAY_RACE]],
    [20, [FIELD_RACE]],
    [10, [FIELD_RACE]],
    [0, []],
  ];
  for (const [days, findings] of runs) {
    const run = store.startRun(SETTINGS, daysAgo(days).toISOString());
    for (const finding of findings) store.saveFinding(run, asNew(finding));
    if (days > 0) store.finishRun(run, { outcome: 'timeout' }, undefined, NO_LEFTOVERS);
  }
  return { file, store, daysAgo };
}

test('a finding knows the first and the last run that saw it', (t) => {
  const { store } = storeWithHistory(t);
  t.like(store.findingHistories(), [
    { id: FIELD_RACE.id, first: { run: 1 }, last: { run: 3 }, runCount: 3 },
    { id: ARRAY_RACE.id, first: { run: 1 }, last: { run: 1 }, runCount: 1 },
  ]);
  t.like(store.findingHistories('00c'), [{ variable: 'int[]' }]);
  t.deepEqual(store.findingHistories('%'), []);
});

test('pruning keeps what either condition keeps, and a run that is still going', (t) => {
  const { file, store, daysAgo } = storeWithHistory(t);
  const left = () => store.latestRuns(9).map(({ run }) => run);
  t.is(store.prune({ keepLatest: 1, keepSince: daysAgo(25) }), 1);
  t.is(store.prune({ keepLatest: 2, keepSince: daysAgo(5) }), 1);
  t.deepEqual(left(), [4, 3]);
  t.is(store.prune({ keepLatest: 0, keepSince: daysAgo(-1) }), 1);
  t.deepEqual(left(), [4]);
  t.deepEqual(query(file, 'SELECT * FROM frames'), []);
});

const refused = test.macro((t, makeFile, message) => {
  const file = makeFile(t);
  const before = fs.readFileSync(file);
  t.throws(() => Store.openOrCreate(file), { instanceOf: StoreError, message });
  t.deepEqual(fs.readFileSync(file), before);
});

function newer(t) {
  return databaseOf(t, `${SCHEMA_1} PRAGMA user_version = 999;`);
}

function foreign(t) {
  return databaseOf(t, 'CREATE TABLE invoices (id)');
}

function text(t) {
  return path.join(workspace(t, { 'races.db': 'Some notes that matter.\n' }), 'races.db');
}

function truncated(t) {
  const file = databaseOf(t, SCHEMA_1);
  fs.truncateSync(file, 5000);
  return file;
}

test('a newer store is refused and left alone', refused, newer, /newer racecheck \(schema 999/);
test(
  "another program's database is refused and left alone",
  refused,
  foreign,
  /no racecheck store/,
);
test('a text file is refused and left alone', refused, text, /is no SQLite file/);
test('a truncated store is refused and left alone', refused, truncated, /is damaged/);

test('a store with rows missing gives an error that names it', (t) => {
  const store = Store.openExisting(databaseOf(t, `${SCHEMA_1} DELETE FROM accesses;`));
  t.teardown(() => store.close());
  t.throws(() => store.readRun(1), {
    instanceOf: StoreError,
    message: /races\.db.*lacks an access/,
  });
});

test('a run that was copied while unfinished is completed by a later copy', (t) => {
  const { store } = newStore(t);
  const finished = samples.reportOf([FIELD_RACE, ARRAY_RACE]);
  const number = store.importRun({ ...samples.reportOf([FIELD_RACE]), ending: undefined });
  t.is(store.importRun(finished), number);
  t.deepEqual(findingsIn(store, number), [FIELD_RACE, ARRAY_RACE]);
  t.deepEqual(store.readRun(number).ending, finished.ending);
});
