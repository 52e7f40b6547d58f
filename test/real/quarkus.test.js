/** A Quarkus application, which its test builds, starts and calls over HTTP, all in the checked JVM. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { racecheck, ROOT } from '../support/processes.js';
import { readJson, workspace } from '../support/workspace.js';
import { BUILD_HANG_MS } from './build-tools.js';
import { subjectsOf } from './suites/small-tests.js';

test('a Quarkus test passes under racecheck mvn, and shows the race in its resource', async (t) => {
  const cwd = workspace(t);
  fs.cpSync(path.join(ROOT, 'test', 'real', 'suites', 'quarkus'), cwd, { recursive: true });
  const words = ['mvn', '-B', '--json', 'out.json', 'test'];
  const run = await racecheck(words, { cwd, hangMs: BUILD_HANG_MS });
  t.is(run.status, 66, run.stdout + run.stderr);
  const report = readJson(cwd, 'out.json');
  t.like(report, { exitCode: 0, checked: { jvms: 1, tests: 2, failedTests: 0 } });
  // Those in Quarkus and Vert.x vary with the timing of the build's connection.
  const own = subjectsOf(report).filter((name) => name.startsWith('shop.'));
  t.deepEqual(own, ['shop.VisitResource.visits']);
});
