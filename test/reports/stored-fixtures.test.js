// What each release stored must open in every later one. `make-store.js` writes these fixtures.
import test from 'ava';
import Database from 'better-sqlite3';
import fs from 'node:fs';
import path from 'node:path';
import { FORMATS, Renderer } from '../../dist/cli/files/formats.js';
import { styleFor } from '../../dist/cli/terminal.js';
import { renderJson } from '../../dist/reports/json.js';
import { SCHEMA_VERSION } from '../../dist/reports/store/schema.js';
import { Store } from '../../dist/reports/store/store.js';
import { racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, workspace } from '../support/workspace.js';

const FIXTURES = path.join(ROOT, 'test', 'fixtures');
const KINDS = ['data-race', 'deadlock', 'failure', 'lock-order', 'potential-race'];

for (let schema = 1; schema <= SCHEMA_VERSION; schema++) {
  const fixture = (extension) => path.join(FIXTURES, `store-schema-${schema}.${extension}`);

  test(`each run of a schema ${schema} store reads as it did, in every format`, async (t) => {
    const file = path.join(workspace(t), 'races.db');
    new Database(file).exec(fs.readFileSync(fixture('sql'), 'utf8')).close();
    const store = Store.openOrCreate(file);
    t.teardown(() => store.close());
    const expected = fs
      .readFileSync(fixture('jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const kinds = new Set(expected.flatMap(({ findings }) => findings.map(({ kind }) => kind)));
    t.deepEqual(
      KINDS.filter((kind) => !kinds.has(kind)),
      [],
    );
    t.is(store.latestRun(), expected.length);
    for (const [index, report] of expected.entries()) {
      const run = store.readRun(index + 1);
      // A later version may add keys.
      t.like(JSON.parse(renderJson(run)), report);
      for (const format of FORMATS) t.not(await new Renderer(run).render(format, styleFor()), '');
    }
  });

  test(`a baseline from schema ${schema} still covers its program's races`, async (t) => {
    const cwd = workspace(t);
    await runJdkTool('javac', ['-d', '.', path.join(FIXTURES, 'java', 'Troubles.java')], { cwd });
    const options = ['--baseline', fixture('baseline.txt'), '--json', 'report.json'];
    const run = await racecheck(['run', ...options, '-cp', '.', 'shop.Troubles', 'races'], { cwd });
    t.is(run.status, 0, run.stderr);
    const variables = readJson(cwd, 'report.json').baselined.map(({ variable }) => variable);
    t.deepEqual(variables.sort(), ['int[]', 'java.util.HashMap', 'shop.Troubles.total']);
  });
}
