// More programs: EXPLORED_PROGRAMS=100 EXPLORED_SEED=1 npx ava test/explorer/model-checker.test.js
import test from 'ava';
import fc from 'fast-check';
import { fastTrack } from '../../dist/detectors/fasttrack.js';
import { AccessHistory } from '../../dist/explorer/exhaustive/access-history.js';
import { ModelChecker } from '../../dist/explorer/exhaustive/model-checker.js';
import { Abandoned } from '../../dist/explorer/execution.js';
import { Runner } from '../../dist/explorer/runner.js';
import { Search } from '../../dist/explorer/search.js';
import { RepeatableProgram } from '../../dist/vm/search/repeatable-program.js';
import { JDK, runJdkTool } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

const PROGRAM_COUNT = Number(process.env.EXPLORED_PROGRAMS ?? 5);
const SEED = Number(process.env.EXPLORED_SEED ?? 6);
/** An enumeration that is cut off here must still have reached no outcome that the checker lacks. */
const MAX_ENUMERATED = process.env.EXPLORED_PROGRAMS ? 1500 : 250;
const SETTINGS = { maxDelayMillis: 900, tailSeed: 0, watchesLastThread: true };
const PLAN = {
  strategy: 'exhaustive',
  schedules: 1e6,
  first: 0,
  stride: 1,
  maxSeconds: Infinity,
  keepGoing: true,
  maxDelayMillis: SETTINGS.maxDelayMillis,
};

/** `r` is what the thread has seen so far, and `N` its own number. */
const STATEMENTS = [
  'r = 10 * r + x;',
  'r = 10 * r + y;',
  'x = N;',
  'y = r + N;',
  'if (x == 0) y = N;',
  'r = 10 * r + ATOM.getAndAdd(N);',
  'if (ATOM.compareAndSet(0, N)) r++;',
  'synchronized (A) { r = 10 * r + guarded; guarded = N; }',
  'synchronized (A) { synchronized (B) { r++; } }',
  'synchronized (B) { synchronized (A) { guarded += N; } }',
  'synchronized (A) { A.notify(); }',
  'synchronized (A) { if (guarded == 0) A.wait(); }',
  'r = 10 * r + plain;',
  'plain = N;',
  'r = 10 * r + Lazy.SEEN;',
  'r += THREADS[0].isAlive() ? 1 : 0;',
  'if (x == 0) System.exit(10 + r + N);',
  'synchronized (A) { System.exit(20 + guarded + y); }',
  'synchronized (A) { if (guarded == 0) A.wait(7 + N); r = 10 * r + guarded; }',
  'synchronized (A) { guarded = N; A.notifyAll(); }',
  'Thread.sleep(3 * N);',
  'while (x == 0) Thread.onSpinWait();',
  'while (x == 3 - N) Thread.yield();',
  'LOCK.lock(); r = 10 * r + locked; locked = N; LOCK.unlock();',
  'LOCK.lock(); y = N; synchronized (A) { r++; } LOCK.unlock();',
  'LOCK.lock(); if (locked == 0) CHANGED.await(); LOCK.unlock();',
  'LOCK.lock(); locked = N; CHANGED.signal(); LOCK.unlock();',
  'if (LOCK.tryLock()) LOCK.unlock(); else r += 5;',
  'if (LOCK.tryLock(20 + N, MILLISECONDS)) LOCK.unlock(); else r += 5;',
  'LATCH.countDown();',
  'if (LATCH.await(30 + N, MILLISECONDS)) r += 7;',
];

const statements = (maxLength) =>
  fc.array(fc.constantFrom(...STATEMENTS), { minLength: maxLength, maxLength });
const threadBodies = fc.oneof(
  fc.tuple(statements(2), statements(2)),
  fc.tuple(statements(3), statements(2)),
  fc.tuple(statements(1), statements(1), statements(1)),
);
const programShapes = fc.record({
  bodies: threadBodies,
  hasDaemon: fc.constantFrom(false, false, true),
  isFair: fc.constantFrom(false, false, true),
});

/** A daemon is the last thread, and is not waited for. */
function sourceOf(name, { bodies, hasDaemon, isFair }) {
  const threads = bodies.map(
    (body, at) => `
    THREADS[${at}] = new Thread(() -> {
      int r = 0, N = ${at + 1};
      try { ${body.join(' ')} } catch (Exception e) { throw new Error(e); }
      if (!Thread.currentThread().isDaemon()) SEEN[${at}] = r;
    });`,
  );
  return `import java.util.concurrent.locks.*;
  import static java.util.concurrent.TimeUnit.MILLISECONDS;
  public class ${name} {
    static volatile int x, y;
    static int plain, guarded, locked;
    static final Lock LOCK = new ReentrantLock(${isFair});
    static final Condition CHANGED = LOCK.newCondition();
    static final java.util.concurrent.CountDownLatch LATCH = new java.util.concurrent.CountDownLatch(1);
    static final Object A = new Object(), B = new Object();
    static final java.util.concurrent.atomic.AtomicInteger ATOM = new java.util.concurrent.atomic.AtomicInteger();
    static final int[] SEEN = new int[3];
    static final Thread[] THREADS = new Thread[${bodies.length}];
    static class Lazy { static final int SEEN = x; }
    public static void main(String[] args) throws Exception {
      ${threads.join('')}
      THREADS[THREADS.length - 1].setDaemon(${hasDaemon});
      for (Thread thread : THREADS) thread.start();
      for (Thread thread : THREADS) if (!thread.isDaemon()) thread.join();
      System.out.print(java.util.Arrays.toString(new int[] {SEEN[0], SEEN[1], SEEN[2], x, ${hasDaemon ? 'plain' : 'y, plain, guarded, locked, ATOM.get()'}}));
    }
  }`;
}

/** The runner notes how each of its schedules ends, and each racy variable. */
function startRunner(cwd, mainClass, scouts) {
  const launch = {
    jdkHome: JDK,
    target: { kind: 'class', mainClass, classPath: [cwd] },
    seed: 0,
    properties: {},
  };
  for (const list of [
    'programArguments',
    'assertionSwitches',
    'addOpens',
    'addExports',
    'addModules',
  ])
    launch[list] = [];
  const host = { programStarted() {}, warn() {}, stopRequested: () => false };
  const runner = new Runner({
    launch,
    host,
    detectors: [fastTrack],
    scouts,
    include: [],
    exclude: [],
  });
  const run = runner.run.bind(runner);
  runner.outcomes = new Set();
  runner.run = (...words) => {
    const execution = run(...words);
    const { end, output, findings } = execution;
    if (end.outcome === 'deadlock') runner.outcomes.add(end.outcome);
    if (end.outcome === 'exited')
      runner.outcomes.add(`${end.exitCode} ${Buffer.concat(output.map(([, bytes]) => bytes))}`);
    for (const { variable } of findings) if (variable) runner.outcomes.add(variable);
    return execution;
  };
  runner.program = new RepeatableProgram(runner.vm);
  runner.program.start();
  return runner;
}

/**
 * Leaves out only the moves of a thread that would go round its loop with nothing written since it looked.
 * Where no other thread can run and no timeout is left, that is a livelock, which `onStuck` is told of.
 */
function withoutIdleSpins(choose, onStuck) {
  const upToDate = new Set();
  const isIdle = ({ kind, thread, operation }) =>
    kind === 'run' && operation.kind === 'yield' && upToDate.has(thread);
  return (moves) => {
    const useful = moves.filter((move) => !isIdle(move));
    if (useful.every(({ kind }) => kind === 'spurious-wake-up')) onStuck();
    if (useful.length === 0) throw new Abandoned();
    const move = choose(useful);
    if (move.operation.kind === 'read') upToDate.add(move.thread);
    if (move.operation.kind === 'write') upToDate.clear();
    return move;
  };
}

/** Tries every move at every stop, with the plain field a stop from the start. */
function enumerate(runner, name) {
  runner.program.setRacyAccesses([`${name}.plain`]);
  let count = 0;
  for (const path = []; count === 0 || (path.length > 0 && count < MAX_ENUMERATED); count++) {
    let depth = 0;
    const choose = withoutIdleSpins(
      (moves) => moves[(path[depth++] ??= { taken: 0, width: moves.length }).taken],
      () => runner.outcomes.add('deadlock'),
    );
    runner.run(runner.program, { choose }, SETTINGS);
    while (path.length > 0 && ++path.at(-1).taken === path.at(-1).width) path.pop();
  }
  return count;
}

test('the model checker reaches the outcomes of enumeration, in fewer schedules', async (t) => {
  t.timeout(PROGRAM_COUNT * 60_000);
  const programs = fc.sample(programShapes, { seed: SEED, numRuns: PROGRAM_COUNT });
  const files = programs.map((shape, at) => [`P${at}.java`, sourceOf(`P${at}`, shape)]);
  const cwd = workspace(t, Object.fromEntries(files));
  await runJdkTool(
    'javac',
    files.map(([name]) => name),
    { cwd },
  );
  const totals = { reduced: 0, enumerated: 0, cutOff: 0 };
  for (const [at, shape] of programs.entries()) {
    const history = new AccessHistory();
    const checker = new ModelChecker(history);
    const runner = startRunner(cwd, `P${at}`, [history.definition]);
    const search = new Search(runner, runner.program, PLAN, {
      isNew: () => false,
      failOn: [],
      found() {},
      output() {},
      progressed() {},
    });
    t.is(checker.run(search), 'complete', JSON.stringify(shape));
    const reduced = [...runner.outcomes].sort();
    runner.outcomes.clear();
    const count = enumerate(runner, `P${at}`);
    const comparable = reduced.filter(
      (each) => count < MAX_ENUMERATED || runner.outcomes.has(each),
    );
    t.deepEqual(comparable, [...runner.outcomes].sort(), JSON.stringify(shape));
    totals.reduced += search.schedules;
    totals.enumerated += count;
    totals.cutOff += Number(count === MAX_ENUMERATED);
  }
  t.log(totals);
  t.true(totals.reduced < totals.enumerated);
});
