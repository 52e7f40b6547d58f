import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { java, racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const SOURCES = path.join(ROOT, 'test', 'fixtures', 'agents');
const BUILT = temporaryFolder();
const [APP, SPY, BOOT, ALL] = ['app', 'spy.jar', 'boot.jar', 'all.jar'].map((name) =>
  path.join(BUILT, name),
);
const MANIFEST = ['Premain', 'Agent', 'Launcher-Agent']
  .map((start) => `${start}-Class: Spy\n`)
  .concat('Can-Redefine-Classes: true\nCan-Retransform-Classes: true\nMain-Class: Racing\n')
  .join('');

test.before(async () => {
  const sources = fs
    .readdirSync(SOURCES, { recursive: true })
    .filter((name) => /\.java$/.test(name));
  await runJdkTool('javac', ['-d', APP, ...sources], { cwd: SOURCES });
  writeFiles(BUILT, { manifest: MANIFEST });
  const own = fs.readdirSync(APP).filter((name) => name.startsWith('Spy'));
  const jar = (...words) => runJdkTool('jar', words, { cwd: APP });
  await Promise.all([
    jar('cfm', SPY, '../manifest', ...own),
    jar('cf', BOOT, 'boot'),
    jar('cfm', ALL, '../manifest', '.'),
  ]);
  for (const name of [...own, 'boot']) remove(path.join(APP, name));
});
test.after.always(() => remove(BUILT));

async function check(t, words) {
  const cwd = workspace(t);
  const [command, ...rest] = words;
  const run = await racecheck([command, '--json', 'report.json', ...rest], { cwd });
  const { findings } = readJson(cwd, 'report.json');
  return {
    ...run,
    cwd,
    findings,
    found: findings.map((each) => each.variable ?? each.kind).sort(),
  };
}

const printsAsOnJava = test.macro(async (t, line, own = []) => {
  const [ours, theirs] = await Promise.all([check(t, ['run', ...own, ...line]), java(line)]);
  t.is(theirs.status, 0, theirs.stderr);
  t.is(ours.stdout, theirs.stdout);
  t.is(ours.status, 0, ours.stderr);
});

const REDEFINED = [`-javaagent:${SPY}=one`, '-cp', APP, 'Redefined', BOOT];
test('an agent transforms and redefines classes as on java', printsAsOnJava, REDEFINED);
test('and does so in the interpreter', printsAsOnJava, REDEFINED, ['--no-compile']);
test('a program attaches an agent to itself', printsAsOnJava, [
  ...['-Djdk.attach.allowAttachSelf=true', '-cp', APP, 'Attached', SPY],
]);

test("Byte Buddy's helper process attaches its agent, and no process is started", async (t) => {
  const run = await check(t, ['run', '-cp', APP, 'Helped', SPY]);
  t.is(run.stdout, '1\nagent started with a b\n0\nas changed\n');
});

test("a redefined class is checked, and the agent's bookkeeping hides nothing", async (t) => {
  const run = await check(t, ['run', `-javaagent:${SPY}`, '-cp', APP, 'Racing']);
  t.deepEqual(run.found, ['Racing$Counter.hits']);
});

test("an agent that shares the program's jar is checked with it", async (t) => {
  const runs = await Promise.all([
    check(t, ['run', ALL]),
    check(t, ['run', `-javaagent:${ALL}`, '-cp', ALL, 'Racing']),
  ]);
  for (const run of runs) t.true(run.found.includes('Spy.calls'), run.stderr);
});

test('a search undoes a redefinition', async (t) => {
  const search = ['explore', '--schedules', '30', '--keep-going'];
  const run = await check(t, [...search, `-javaagent:${SPY}`, '-cp', APP, 'Racing']);
  t.deepEqual(run.found, ['Racing$Counter.hits']);
  t.regex(run.stderr, /Searched 30 schedules/);
});

test('an agent that cannot start is skipped, with its reason', async (t) => {
  const reasons = {
    'absent.jar': 'there is no such file',
    [BOOT]: 'its manifest has no Premain-Class',
    [path.join(BUILT, 'manifest')]: 'it is no jar',
    [`${SPY}=fail`]: 'IllegalStateException: no licence',
    [`${SPY}=jni`]: 'UnsatisfiedLinkError',
    [`${SPY}=gui`]: 'InternalError',
  };
  const agents = Object.keys(reasons).map((agent) => `-javaagent:${agent}`);
  const run = await check(t, ['run', ...agents, '-cp', APP, 'Plain']);
  t.is(run.status, 0, run.stderr);
  t.is(run.stdout, 'as written\n');
  const warnings = run.stderr.split('\n');
  for (const [agent, reason] of Object.entries(reasons))
    t.regex(warnings.find((line) => line.includes(`${agent} is skipped`)) ?? '', RegExp(reason));
});

test('--no-agents, and a replay from before agents ran, leave them out', async (t) => {
  const line = [`-javaagent:${SPY}`, '-cp', APP, 'Plain'];
  const replay = { format: 'racecheck-replay', version: 1, id: '0', kind: '', title: '' };
  const cwd = workspace(t, {
    'first.json': JSON.stringify({ ...replay, arguments: ['run', ...line] }),
    'second.json': JSON.stringify({ ...replay, arguments: ['run', ...line], edition: 2 }),
  });
  const runs = await Promise.all(
    [
      ['run', '--no-agents', ...line],
      ['replay', 'first.json'],
      ['replay', 'second.json'],
    ].map((words) => racecheck(words, { cwd })),
  );
  t.deepEqual(
    runs.map(({ stdout }) => stdout),
    ['as written\n', 'as written\n', 'agent started with null\nas changed\n'],
  );
});
