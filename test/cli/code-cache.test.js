import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { loadCachedBundle } from '../../dist/cli/worker/code-cache.js';
import { DiskCache } from '../../dist/cli/worker/disk-cache.js';
import { racecheck, runJdkTool } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

const DAMAGE = {
  emptied: () => Buffer.alloc(0),
  'cut short': (bytes) => bytes.subarray(0, bytes.length >> 1),
  'changed in one bit': (bytes) =>
    bytes.map((byte, at) => (at === bytes.length - 9 ? byte ^ 1 : byte)),
};

function cacheNames(folder) {
  return fs.readdirSync(path.join(folder, 'racecheck'));
}

function cacheFile(folder) {
  const [name] = cacheNames(folder);
  return path.join(folder, 'racecheck', name);
}

function writeBundle(folder, answer) {
  fs.writeFileSync(path.join(folder, 'b.cjs'), `module.exports.answer = () => ${answer};`);
}

function answerFrom(folder) {
  process.env.XDG_CACHE_HOME = folder;
  const bundle = loadCachedBundle(path.join(folder, 'b.cjs'));
  const answer = bundle.exports.answer();
  bundle.save();
  return answer;
}

/** A new cache is renamed into place, so it is another file. */
function isRewrittenBy(folder, action) {
  const before = fs.statSync(cacheFile(folder)).ino;
  action();
  return fs.statSync(cacheFile(folder)).ino !== before;
}

for (const [name, damage] of Object.entries(DAMAGE)) {
  test.serial(`a cache that is ${name} is rebuilt, and then kept`, (t) => {
    const folder = workspace(t);
    writeBundle(folder, 1);
    answerFrom(folder);
    fs.writeFileSync(cacheFile(folder), damage(fs.readFileSync(cacheFile(folder))));
    t.true(isRewrittenBy(folder, () => t.is(answerFrom(folder), 1)));
    t.false(isRewrittenBy(folder, () => t.is(answerFrom(folder), 1)));
  });
}

test.serial('a cache of other code of the same length is not run', (t) => {
  const folder = workspace(t);
  writeBundle(folder, 1);
  answerFrom(folder);
  writeBundle(folder, 2);
  t.is(answerFrom(folder), 2);
});

test.serial('a cache that cannot be written is done without', (t) => {
  const folder = workspace(t, { racecheck: 'a file, where the folder would be' });
  writeBundle(folder, 1);
  t.is(answerFrom(folder), 1);
});

test.serial('the folder keeps to its size, and loses its oldest files first', (t) => {
  const folder = (process.env.XDG_CACHE_HOME = workspace(t));
  const cache = new DiskCache(1, 2500);
  cache.write(new Map([['old', Buffer.alloc(1000, 1)]]));
  fs.utimesSync(cacheFile(folder), 1, 1);
  cache.write(new Map(['a', 'b'].map((name) => [name, Buffer.alloc(1000, 2)])));
  t.deepEqual(
    ['old', 'a', 'b'].map((name) => cache.read(name)?.[0]),
    [undefined, 2, 2],
  );
});

test.serial('a class is verified anew when its superclass has changed', async (t) => {
  // Only a program of some size uses the cache.
  const ballast = [1, 2].map((n) => `static String s${n} = "${String(n).repeat(60_000)}";`);
  const base = (access) => `package lib; public class Base { ${access} int count; }`;
  const cwd = workspace(t, {
    'lib/Base.java': base('public'),
    'Main.java': `public class Main { ${ballast.join('')}
      public static void main(String[] a) { System.out.println(Peek.at(new lib.Base())); } }
      class Peek extends lib.Base { static int at(lib.Base other) { return other.count; } }`,
  });
  await runJdkTool('javac', ['Main.java', 'lib/Base.java'], { cwd });
  const run = (db) =>
    racecheck(['run', '--db', db, '-cp', '.', 'Main'], { cwd, env: { XDG_CACHE_HOME: cwd } });
  const cold = await run('cold.db');
  t.like(cold, { status: 0, stdout: '0\n' });
  t.true(cacheNames(cwd).some((name) => name.startsWith('verified-')));
  t.deepEqual(await run('warm.db'), cold);
  fs.writeFileSync(path.join(cwd, 'lib/Base.java'), base('protected'));
  await runJdkTool('javac', ['lib/Base.java'], { cwd });
  t.regex((await run('changed.db')).stderr, /VerifyError/);
});

test.serial('a run says nothing of a damaged cache, and mends it', async (t) => {
  const cwd = workspace(t, {
    'Hi.java': 'class Hi { public static void main(String[] a) { System.out.println("hi"); } }',
  });
  await runJdkTool('javac', ['Hi.java'], { cwd });
  const run = (db) =>
    racecheck(['run', '--db', db, '-cp', '.', 'Hi'], { cwd, env: { XDG_CACHE_HOME: cwd } });
  const first = await run('first.db');
  t.like(first, { status: 0, stdout: 'hi\n' });
  const damaged = fs.readFileSync(cacheFile(cwd)).fill(0xff, 1000, 5000);
  fs.writeFileSync(cacheFile(cwd), damaged);
  t.deepEqual(await run('second.db'), first);
  t.false(fs.readFileSync(cacheFile(cwd)).equals(damaged));
});
