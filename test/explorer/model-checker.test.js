// More programs: EXPLORED_PROGRAMS=100 npx ava test/explorer/model-checker.test.js
import test from 'ava';
import fc from 'fast-check';
import { fastTrack } from '../../dist/detectors/fasttrack.js';
import { AccessHistory } from '../../dist/explorer/exhaustive/access-history.js';
import { ModelChecker } from '../../dist/explorer/exhaustive/model-checker.js';
import { Runner } from '../../dist/explorer/runner.js';
import { Search } from '../../dist/explorer/search.js';
import { RepeatableProgram } from '../../dist/vm/search/repeatable-program.js';
import { JDK, runJdkTool } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

const PROGRAM_COUNT = Number(process.env.EXPLORED_PROGRAMS ?? 5);
const SETTINGS = { maxDelayMillis: 0, tailSeed: 0, watchesLastThread: true };
const PLAN = {
  strategy: 'exhaustive',
  schedules: 1e6,
  first: 0,
  stride: 1,
  maxSeconds: Infinity,
  keepGoing: true,
  maxDelayMillis: 0,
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
];

const statements = (maxLength) =>
  fc.array(fc.constantFrom(...STATEMENTS), { minLength: maxLength, maxLength });
const threadBodies = fc.oneof(
  fc.tuple(statements(2), statements(2)),
  fc.tuple(statements(3), statements(2)),
  fc.tuple(statements(1), statements(1), statements(1)),
);

function sourceOf(name, bodies) {
  const threads = bodies.map(
    (body, at) => `
    THREADS[${at}] = new Thread(() -> {
      int r = 0, N = ${at + 1};
      try { ${body.join(' ')} } catch (Exception e) { throw new Error(e); }
      SEEN[${at}] = r;
    });`,
  );
  return `public class ${name} {
    static volatile int x, y;
    static int plain, guarded;
    static final Object A = new Object(), B = new Object();
    static final java.util.concurrent.atomic.AtomicInteger ATOM = new java.util.concurrent.atomic.AtomicInteger();
    static final int[] SEEN = new int[3];
    static final Thread[] THREADS = new Thread[${bodies.length}];
    static class Lazy { static final int SEEN = x; }
    public static void main(String[] args) throws Exception {
      ${threads.join('')}
      for (Thread thread : THREADS) thread.start();
      for (Thread thread : THREADS) thread.join();
      System.out.print(java.util.Arrays.toString(new int[] {SEEN[0], SEEN[1], SEEN[2], x, y, plain, guarded, ATOM.get()}));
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
    if (end.outcome !== 'abandoned')
      runner.outcomes.add(`${end.outcome} ${Buffer.concat(output.map(([, bytes]) => bytes))}`);
    for (const { variable } of findings) if (variable) runner.outcomes.add(variable);
    return execution;
  };
  runner.program = new RepeatableProgram(runner.vm);
  runner.program.start();
  return runner;
}

/** Tries every move at every stop, with the plain field a stop from the start. */
function enumerate(runner, name) {
  runner.program.setRacyAccesses([`${name}.plain`]);
  let count = 0;
  for (const path = []; count === 0 || path.length > 0; count++) {
    let depth = 0;
    const choose = (moves) => moves[(path[depth++] ??= { taken: 0, width: moves.length }).taken];
    runner.run(runner.program, { choose }, SETTINGS);
    while (path.length > 0 && ++path.at(-1).taken === path.at(-1).width) path.pop();
  }
  return count;
}

test('the model checker reaches the outcomes of enumeration, in fewer schedules', async (t) => {
  t.timeout(PROGRAM_COUNT * 60_000);
  const programs = fc.sample(threadBodies, { seed: 6, numRuns: PROGRAM_COUNT });
  const files = programs.map((bodies, at) => [`P${at}.java`, sourceOf(`P${at}`, bodies)]);
  const cwd = workspace(t, Object.fromEntries(files));
  await runJdkTool(
    'javac',
    files.map(([name]) => name),
    { cwd },
  );
  const totals = { reduced: 0, enumerated: 0 };
  for (const [at, bodies] of programs.entries()) {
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
    t.is(checker.run(search), 'complete');
    const reduced = [...runner.outcomes].sort();
    runner.outcomes.clear();
    totals.reduced += search.schedules;
    totals.enumerated += enumerate(runner, `P${at}`);
    t.deepEqual(reduced, [...runner.outcomes].sort(), JSON.stringify(bodies));
  }
  t.log(totals);
  t.true(totals.reduced < totals.enumerated);
});
