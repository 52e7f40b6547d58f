import test from 'ava';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { readReplayFile } from '../../dist/cli/files/replay-file.js';
import { UserError } from '../../dist/cli/user-error.js';
import { racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { classesOf } from '../support/test-programs.js';
import { readJson, workspace } from '../support/workspace.js';

const FIXTURE = path.join(ROOT, 'test', 'fixtures', 'replay-1.json');

function sourceOf(name) {
  return fs.readFileSync(path.join(ROOT, 'test-programs', 'schedules', `${name}.java`), 'utf8');
}

async function compile(cwd, name, source) {
  fs.writeFileSync(path.join(cwd, `${name}.java`), source);
  await runJdkTool('javac', ['-d', 'classes', `${name}.java`], { cwd });
}

async function findingsOf(command, cwd) {
  const run = await racecheck([command[0], '--json', 'report.json', ...command.slice(1)], { cwd });
  return { ...run, findings: readJson(cwd, 'report.json').findings };
}

for (const name of ['FreeListAba', 'RaceWhileOpening', 'ShortTimeout']) {
  test(`a replay shows the finding of ${name} step for step`, async (t) => {
    const cwd = workspace(t);
    const found = await findingsOf(
      ['explore', '--jobs', '2', '-cp', await classesOf('schedules'), name],
      cwd,
    );
    const replayed = await findingsOf(['replay', found.findings[0].id], cwd);
    t.is(replayed.status, 66, replayed.stderr);
    t.deepEqual(replayed.findings, found.findings);
    const html = await racecheck(['report', '--format', 'html'], { cwd });
    t.regex(html.stdout, /<div class="schedule"/);
  });
}

test('an exported schedule outlasts moved lines, and names where a changed program leaves it', async (t) => {
  const [cwd, elsewhere] = [workspace(t), workspace(t)];
  const source = sourceOf('TransferInversion');
  await compile(cwd, 'TransferInversion', source);
  const { findings } = await findingsOf(['explore', '-cp', 'classes', 'TransferInversion'], cwd);
  const file = path.join(elsewhere, 'bug.json');
  await racecheck(['replay', findings[0].id, '--export', file], { cwd });
  t.true(fs.statSync(file).size < 10_000);

  await compile(elsewhere, 'TransferInversion', `\n\n${source}`);
  t.is((await racecheck(['replay', 'bug.json'], { cwd: elsewhere })).status, 66);
  await compile(
    elsewhere,
    'TransferInversion',
    source.replace('int balance', 'volatile int balance'),
  );
  const changed = await racecheck(['replay', 'bug.json'], { cwd: elsewhere });
  t.regex(
    changed.stderr,
    /replay diverged .* came to read in TransferInversion.transfer \(TransferInversion.java:11\)/,
  );
});

test('the finding of a single run is replayed, and a change of input is noticed', async (t) => {
  const source = `public class Count {
    static int total;
    static void count() { for (int i = 0; i < 20000; i++) total++; }
    static void idle() { for (int i = 0; i < 20000; i++) Math.abs(i); }
    public static void main(String[] args) throws Exception {
      int input = System.in.read();
      if (input < 0) return;
      Runnable work = input == 'c' ? Count::count : Count::idle;
      new Thread(work).start();
      work.run();
    }
  }`;
  const cwd = workspace(t);
  await compile(cwd, 'Count', source);
  // The replay's status tells of its finding, although this run's did not.
  await racecheck(
    ['run', '--seed', '5', '--fail-on', 'none', '--json', 'report.json', '-cp', 'classes', 'Count'],
    {
      cwd,
      input: 'c',
    },
  );
  const [{ id }] = readJson(cwd, 'report.json').findings;
  t.is((await racecheck(['replay', id], { cwd, input: 'c' })).status, 66);
  const changed = await racecheck(['replay', id], { cwd, input: 'i' });
  t.is(changed.status, 125);
  t.regex(changed.stderr, /diverged by thread switch \d+, which was to thread .*Count/);
  const cut = await racecheck(['replay', id], { cwd });
  t.is(cut.status, 125);
  t.regex(cut.stderr, /diverged by thread switch \d+, .*: the program had ended/);
});

test('a replay file of version 1 shows its finding', async (t) => {
  const cwd = workspace(t);
  fs.cpSync(await classesOf('schedules'), path.join(cwd, 'classes'), { recursive: true });
  const { findings, stderr } = await findingsOf(['replay', FIXTURE], cwd);
  t.deepEqual(
    findings.map(({ id }) => id),
    [readJson(FIXTURE).id],
    stderr,
  );
  t.notRegex(stderr, /diverged/);
});

test('a damaged replay file is read or refused in one line', (t) => {
  const file = path.join(workspace(t), 'damaged.json');
  const text = fs.readFileSync(FIXTURE, 'utf8');
  const edits = [fc.nat(text.length), fc.nat(30), fc.oneof(fc.string(), fc.json({ maxDepth: 1 }))];
  const isHandled = (at, length, inserted) => {
    fs.writeFileSync(file, text.slice(0, at) + inserted + text.slice(at + length));
    try {
      return Array.isArray(readReplayFile(file).arguments);
    } catch (error) {
      return error instanceof UserError && !error.message.includes('\n');
    }
  };
  t.notThrows(() => fc.assert(fc.property(...edits, isHandled), { seed: 1, numRuns: 300 }));
  fs.writeFileSync(file, text.replace('"version": 1', '"version": 2'));
  t.throws(() => readReplayFile(file), { message: /needs a newer racecheck/ });
});
