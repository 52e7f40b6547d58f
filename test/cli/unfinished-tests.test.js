/** Tests that racecheck cannot check, or that are running when the run is stopped. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { JUNIT_STAND_IN } from '../support/junit-stand-in.js';
import { racecheck, ROOT, runJdkTool, signalAt } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const LACKING = path.join(ROOT, 'test', 'real', 'suites', 'obstacles', 'shop', 'Lacking.java');
const DRAWING = /native method .*java2d.* is not implemented/;
const LIBRARY = /JNI library .*libfast/;

/** Each test's body, and why it is not checked. They run in the order of their names. */
const NEEDS = {
  awaitsPool: [
    `var done = new CountDownLatch(1);
     POOL.submit(() -> { Lacking.draw(); done.countDown(); });
     done.await();`,
    DRAWING,
  ],
  draws: ['Lacking.draw();', DRAWING],
  initializes: ['Lacking.Logo.show();', DRAWING],
  initializesAgain: ['try { Lacking.Logo.show(); } catch (Throwable ignored) {}', DRAWING],
  loads: ['Lacking.loadLibrary();', LIBRARY],
  loadsAndSwallows: ['try { Lacking.loadLibrary(); } catch (Throwable ignored) {}', LIBRARY],
  loadsInPool: ['POOL.submit(Lacking::loadLibrary); while (true) Thread.sleep(500);', LIBRARY],
  loadsInThread: ['var it = new Thread(Lacking::loadLibrary); it.start(); it.join();', LIBRARY],
  polls: ['POOL.submit(() -> Lacking.draw()); while (true) Thread.sleep(500);', DRAWING],
  swallows: ['try { Lacking.draw(); } catch (Throwable ignored) {}', DRAWING],
  waits: ['new Thread(Lacking::draw).start(); synchronized (this) { wait(); }', DRAWING],
};
const CHECKED = {
  probes: 'try { Lacking.loadLibrary(); } catch (UnsatisfiedLinkError absent) {}',
  usesFallback: 'Lacking.hasLibrary();',
  writesInTwoThreads: 'var it = new Thread(() -> hits++); it.start(); hits++; it.join();',
};

function testClass(name, bodies) {
  const methods = Object.entries(bodies).map(
    ([method, body]) => `@org.junit.Test public void ${method}() throws Exception { ${body} }`,
  );
  return `package shop;
    import java.util.concurrent.*;
    public class ${name} {
      static final ExecutorService POOL = ForkJoinPool.commonPool();
      volatile int turns;
      int hits;
      ${methods.join('\n')}
      public static void main(String[] args) { try { Lacking.draw(); } catch (Throwable ignored) {} }
    }`;
}

const SOURCES = {
  ...JUNIT_STAND_IN,
  'shop/Needs.java': testClass('Needs', {
    ...Object.fromEntries(Object.entries(NEEDS).map(([name, [body]]) => [name, body])),
    ...CHECKED,
  }),
  'shop/Stuck.java': testClass('Stuck', {
    waits: 'Lacking.hasLibrary(); new CountDownLatch(1).await();',
  }),
  'shop/Searched.java': testClass('Searched', { draws: 'Lacking.draw();', passes: '' }),
  'shop/Slow.java': testClass('Slow', {
    fails: 'assert false;',
    passes: '',
    spins: `Thread helper = new Thread(() -> { System.out.println("ready"); while (true) turns++; }, "helper");
      helper.start();
      helper.join();`,
  }),
};

const built = temporaryFolder();
const CLASSES = path.join(built, 'classes');

test.before(async () => {
  writeFiles(built, SOURCES);
  await runJdkTool('javac', ['-d', CLASSES, LACKING, ...Object.keys(SOURCES)], { cwd: built });
});
test.after.always(() => remove(built));

test('each test that needs what racecheck lacks is named, and the others are checked', async (t) => {
  const cwd = workspace(t);
  const files = ['json', 'html', 'sarif', 'junit'].flatMap((each) => [`--${each}`, `out.${each}`]);
  const run = await racecheck(['test', ...files, '-cp', CLASSES, 'shop.Needs'], { cwd });
  t.is(run.status, 125, run.stderr);
  t.regex(run.stdout, /\nTests: 3 passed, 0 failed, 11 skipped\.\n$/);
  const { outcome, uncheckedTests, findings } = readJson(cwd, 'out.json');
  t.is(outcome, 'error');
  t.deepEqual(
    uncheckedTests.map((each) => each.test),
    Object.keys(NEEDS).map((name) => `shop.Needs#${name}`),
  );
  Object.values(NEEDS).forEach(([, reason], at) => t.regex(uncheckedTests[at].reason, reason));
  t.deepEqual(
    findings.map(({ variable, tests }) => [variable, tests]),
    [['shop.Needs.hits', ['shop.Needs#writesInTwoThreads']]],
  );
  const stored = (await racecheck(['report'], { cwd })).stdout;
  const reports = ['html', 'sarif', 'junit'].map((each) =>
    fs.readFileSync(path.join(cwd, `out.${each}`), 'utf8'),
  );
  for (const text of [run.stderr, stored, ...reports]) t.regex(text, /shop\.Needs#swallows/);
});

test('a search goes on past a test that is not checked, and takes it for no failure', async (t) => {
  const cwd = workspace(t);
  const words = ['test', '--explore', '--json', 'out.json', '-cp', CLASSES, 'shop.Searched'];
  const run = await racecheck(words, { cwd });
  t.is(run.status, 125, run.stderr);
  t.regex(run.stdout, /Tests: 1 passed, 0 failed, 1 skipped/);
  const { findings, uncheckedTests } = readJson(cwd, 'out.json');
  t.deepEqual([findings, uncheckedTests.map((each) => each.test)], [[], ['shop.Searched#draws']]);
});

test('a test that did without its JNI library can still deadlock', async (t) => {
  const run = await racecheck(['test', '-cp', CLASSES, 'shop.Stuck'], { cwd: workspace(t) });
  t.is(run.status, 66, run.stderr);
  t.regex(run.stderr, /Deadlock.*\n {2}In test shop\.Stuck#waits/);
});

test('outside tests, the run ends where it is', async (t) => {
  const run = await racecheck(['run', '-cp', CLASSES, 'shop.Needs'], { cwd: workspace(t) });
  t.is(run.status, 125);
  t.regex(run.stderr, /not implemented[^]*The run stopped at an error/);
});

test('at a signal come the counts, the running test and the stacks of its threads', async (t) => {
  const run = await racecheck(['test', '-cp', CLASSES, 'shop.Slow'], {
    cwd: workspace(t),
    onStdout: signalAt('ready', 'SIGINT'),
  });
  t.is(run.status, 130);
  t.regex(run.stdout, /^FAILED fails[^]*\nready\nTests: 1 passed, 1 failed, 0 skipped\.\n$/);
  t.regex(run.stderr, /Stopped in test shop\.Slow#spins\n/);
  t.regex(run.stderr, /Thread "main", .*:\n( +at .*\n)* +at shop\.Slow\.spins/);
  t.regex(run.stderr, /Thread "helper", running:\n( +at .*\n)* +at shop\.Slow\.lambda/);
});
