/** `racecheck test --jobs` and `--shard`. */
import test from 'ava';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { mostShares, shareOf } from '../../dist/cli/launch/test-shares.js';
import { JUNIT_STAND_IN } from '../support/junit-stand-in.js';
import { racecheck, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const RACE = 'Thread other = new Thread(() -> hits++); other.start(); hits++; other.join();';
const BODIES = {
  'shop.A': `${RACE} System.out.print("no line end");`,
  'shop.B': RACE,
  'shop.C': 'assert false;',
  'odd.Clean': '',
  'odd.Killed': 'new ProcessBuilder("sh", "-c", "kill -9 $PPID").start().waitFor();',
};
const SOURCES = {
  ...JUNIT_STAND_IN,
  ...Object.fromEntries(
    Object.entries(BODIES).map(([name, body]) => {
      const [folder, simple] = name.split('.');
      const source = `package ${folder}; public class ${simple} {
        int hits; @org.junit.Test public void runs() throws Exception { ${body} } }`;
      return [`${folder}/${simple}.java`, source];
    }),
  ),
  'idle/Empty.java': 'package idle; public class Empty { org.junit.Test looksLikeOne; }',
};

const built = temporaryFolder();
const CLASSES = path.join(built, 'classes');

test.before(async () => {
  writeFiles(built, SOURCES);
  await runJdkTool('javac', ['-d', CLASSES, ...Object.keys(SOURCES)], { cwd: built });
});
test.after.always(() => remove(built));

function check(cwd, ...words) {
  return racecheck(['test', '-cp', CLASSES, ...words], { cwd });
}

const variablesOf = ({ findings }) => findings.map(({ variable }) => variable).sort();

test('each class is in one share, with its outer class, however the classes are listed', (t) => {
  const selected = fc.record({
    name: fc.stringMatching(/^p\.[A-H](\$[A-C])?(#m)?$/),
    showsTests: fc.boolean(),
  });
  const classLists = fc.uniqueArray(selected, { selector: ({ name }) => name, minLength: 1 });
  fc.assert(
    fc.property(classLists, fc.integer({ min: 1, max: 9 }), (classes, count) => {
      const sharesOf = (list) =>
        Array.from({ length: count }, (_, at) =>
          shareOf(list, [at + 1, count])
            .map(({ name }) => name)
            .sort(),
        );
      const shares = sharesOf(classes);
      t.deepEqual(shares.flat().sort(), classes.map(({ name }) => name).sort());
      t.deepEqual(sharesOf(classes.toReversed()), shares);
      const outers = shares.flatMap((share) => [...new Set(share.map((name) => name[2]))]);
      t.is(new Set(outers).size, outers.length);
      t.is(shares.filter((share) => share.length > 0).length, Math.min(count, mostShares(classes)));
    }),
  );
});

test('jobs give one report, and a finding replays by itself', async (t) => {
  const cwd = workspace(t, { 'racecheck.json': '{ "jobs": 2 }' });
  const run = await check(cwd, '--json', 'out.json', 'shop');
  t.is(run.status, 66, run.stderr);
  t.deepEqual(run.stdout.match(/Tests: .*/g), ['Tests: 2 passed, 1 failed, 0 skipped.']);
  t.regex(run.stdout, /FAILED runs\(shop\.C\)[^]*\nTests: .*\n$/);
  t.regex(run.stderr, /Checked 2 JVMs and 3 tests, of which 1 failed/);
  const report = readJson(cwd, 'out.json');
  t.deepEqual(variablesOf(report), ['shop.A.hits', 'shop.B.hits']);

  writeFiles(cwd, { 'racecheck.json': '{ "jobs": 3, "shard": "1/3" }' });
  const { id } = report.findings.find(({ variable }) => variable === 'shop.B.hits');
  const replay = await racecheck(['replay', id], { cwd });
  t.like(replay, { status: 66, stdout: 'Tests: 1 passed, 0 failed, 0 skipped.\n' }, replay.stderr);
  t.notRegex(replay.stderr, /warning/);
});

test('shards are merged, and an empty one is refused', async (t) => {
  const cwd = workspace(t);
  for (const shard of [1, 2])
    await check(cwd, '--shard', `${shard}/3`, '--db', `${shard}.db`, 'shop');
  const merge = await racecheck(['merge', '1.db', '2.db'], { cwd });
  t.regex(merge.stderr, /of 3 shards, only 1\/3, 2\/3 came in/);
  const { stdout } = await racecheck(['report', '--format', 'json'], { cwd });
  t.deepEqual(variablesOf(JSON.parse(stdout)), ['shop.A.hits', 'shop.B.hits']);
  const known = '00000000 data-race shop.C.hits';
  writeFiles(cwd, { 'racecheck-baseline.txt': `${known}\n` });
  await racecheck(['baseline'], { cwd });
  t.true(fs.readFileSync(path.join(cwd, 'racecheck-baseline.txt'), 'utf8').includes(known));
  const empty = await check(cwd, '--shard', '4/4', 'shop');
  t.is(empty.status, 125);
  t.regex(empty.stderr, /shard 4\/4 has no test class to run: there are only enough for 3 shards/);
});

test('a job without tests is no error beside one that has some', async (t) => {
  const run = await check(workspace(t), '--jobs', '2', 'idle', 'odd.Clean');
  t.like(run, { status: 0, stdout: 'Tests: 1 passed, 0 failed, 0 skipped.\n' }, run.stderr);
  t.regex(run.stderr, /Checked 2 JVMs/);
});

test('a job that is killed fails the run', async (t) => {
  const run = await check(workspace(t), '--jobs', '2', 'odd');
  t.is(run.status, 125);
  t.regex(run.stderr, /job 2 of 2 ended with SIGKILL before its tests did/);
});
