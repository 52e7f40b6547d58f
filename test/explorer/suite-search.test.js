/** `racecheck test --explore`, with a stand-in for JUnit 4. `test/real/` has JUnit itself. */
import test from 'ava';
import path from 'node:path';
import { JUNIT_STAND_IN } from '../support/junit-stand-in.js';
import { racecheck, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

function testClass(name, members, tests) {
  const methods = Object.entries(tests).map(
    ([method, body]) => `@org.junit.Test public void ${method}() throws Exception { ${body} }`,
  );
  return {
    [`till/${name}.java`]: `package till;
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;
      public class ${name} {
        static void both(Runnable first, Runnable second) throws Exception {
          Thread[] threads = { new Thread(first), new Thread(second) };
          for (Thread each : threads) each.start();
          for (Thread each : threads) each.join();
        }
        ${members}
        ${methods.join('\n')}
      }`,
  };
}

const LOSES_UPDATE = `var total = new AtomicInteger();
  Runnable add = () -> total.set(total.get() + 1);
  both(add, add);
  assert total.get() == 2;`;

const SOURCES = {
  ...JUNIT_STAND_IN,
  ...testClass('Mixed', 'static int runs; int count;', {
    aAlone: 'System.out.println("alone " + ++runs);',
    bAlwaysStuck: 'new Thread(() -> {}).start(); new CountDownLatch(1).await();',
    cLosesUpdate: LOSES_UPDATE,
    dRaces: 'both(this::bump, this::bump); } void bump() { count++;',
    eRacesAgain: 'both(this::bump, this::bump);',
    // What a schedule changes must be back for the next one, and for the later tests.
    fSound: 'both(() -> {}, () -> runs++); System.out.println("sound " + runs); assert runs == 2;',
  }),
  ...testClass('Pooled', 'static final ExecutorService POOL = Executors.newFixedThreadPool(2);', {
    aStartsWorkers: 'for (int at = 0; at < 2; at++) POOL.submit(() -> {}).get();',
    bUsesThem: `var total = new AtomicInteger();
      Runnable add = () -> total.set(total.get() + 1);
      Future<?> first = POOL.submit(add), second = POOL.submit(add);
      first.get();
      second.get();
      assert total.get() == 2;`,
  }),
  // Each schedule changes other old objects, so a restore of the usual ones alone is often wrong.
  ...testClass('Scattered', 'static final AtomicInteger[] CELLS = new AtomicInteger[400];', {
    marksOneCell: `java.util.Arrays.setAll(CELLS, at -> new AtomicInteger());
      var level = new AtomicInteger();
      both(() -> { for (int at = 0; at < 19; at++) level.set(at); },
           () -> CELLS[20 * level.get() + level.get()].incrementAndGet());
      assert java.util.Arrays.stream(CELLS).mapToInt(AtomicInteger::getPlain).sum() == 1;`,
  }),
  ...testClass('Dying', 'static volatile boolean isReady;', {
    always: 'both(() -> {}, () -> { throw new IllegalStateException(); });',
    sometimes: `both(() -> isReady = true, () -> { if (!isReady) throw new ArithmeticException(); });`,
  }),
  ...testClass('Spinning', 'volatile boolean left, right;', {
    aAlways: 'both(() -> { while (!left) Thread.onSpinWait(); }, () -> {});',
    bSometimes: `both(() -> { left = true; while (right) Thread.yield(); left = false; },
      () -> { right = true; while (left) Thread.yield(); right = false; });`,
    // The queue is older than the checkpoint, and only the JDK's unchecked code changes it.
    cOldQueue: `var queue = new ArrayBlockingQueue<Integer>(4);
      both(() -> { queue.add(1); queue.add(2); }, () -> { queue.add(3); queue.add(4); });
      assert !queue.toString().equals("[3, 1, 4, 2]");`,
    dLeavesPoller: `Thread poller = new Thread(() -> { while (!left) Thread.yield(); });
      poller.setDaemon(true);
      poller.start();`,
  }),
  ...testClass('Endless', 'volatile long spins;', {
    countsForEverIfLate: `var isFirst = new AtomicBoolean(true);
      Thread other = new Thread(() -> isFirst.set(false));
      other.start();
      if (!isFirst.get()) for (;;) spins++;`,
  }),
};

const built = temporaryFolder();
const CLASSES = path.join(built, 'classes');

test.before(async () => {
  writeFiles(built, SOURCES);
  await runJdkTool('javac', ['-g', '-d', CLASSES, ...Object.keys(SOURCES)], { cwd: built });
});
test.after.always(() => remove(built));

async function search(cwd, ...words) {
  const run = await racecheck(
    ['test', '--explore', '--json', 'out.json', '-cp', CLASSES, ...words],
    { cwd },
  );
  return { ...run, report: readJson(cwd, 'out.json') };
}

function schedulesByTest({ search }) {
  return Object.fromEntries(search.tests.map((each) => [each.test.split('#')[1], each.schedules]));
}

test('one search reports every buggy test, and a replay shows a later one', async (t) => {
  const cwd = workspace(t);
  const { status, stdout, report } = await search(cwd, '--schedules', '40', 'till.Mixed');
  t.like({ status, count: report.findings.length }, { status: 66, count: 3 });
  t.deepEqual(Object.fromEntries(report.findings.map(({ kind, tests }) => [tests.join(), kind])), {
    'till.Mixed#bAlwaysStuck': 'deadlock',
    'till.Mixed#cLosesUpdate': 'failure',
    'till.Mixed#dRaces,till.Mixed#eRacesAgain': 'data-race',
  });
  t.regex(
    stdout,
    /^alone 1\n(?![^]*alone)[^]*\nsound 2\nTests: 4 passed, 2 failed, 0 skipped\.\n$/,
  );
  t.like(schedulesByTest(report), { aAlone: undefined, eRacesAgain: 40, fSound: 40 });
  const total = Object.values(schedulesByTest(report)).reduce((a, b) => a + b);
  t.like(report, { search: { testsRunOnce: 1 }, stats: { schedules: total + 1 } });

  const failure = report.findings.find(({ tests }) => /LosesUpdate/.test(tests));
  t.true(
    failure.schedule.steps.every(({ frame }) => frame === null || frame.class === 'till.Mixed'),
  );
  const replay = await racecheck(['replay', failure.id, '--json', 'again.json'], { cwd });
  t.is(replay.status, 66, replay.stderr);
  t.notRegex(replay.stderr, /diverged/);
  t.deepEqual(readJson(cwd, 'again.json').findings[0].schedule, failure.schedule);
});

test('threads that are older than a test take part in its search, in any shard', async (t) => {
  const { report } = await search(
    workspace(t),
    '--shard',
    '2/2',
    '--schedules',
    '200',
    'till.Pooled',
  );
  t.deepEqual(Object.keys(schedulesByTest(report)), ['bUsesThem']);
  t.like(report.findings, [{ kind: 'failure', tests: ['till.Pooled#bUsesThem'] }]);
});

test('no schedule sees what an earlier one changed', async (t) => {
  const { status, report } = await search(workspace(t), '--schedules', '100', 'till.Scattered');
  t.is(status, 0);
  t.is(report.stats.schedules, 100);
});

test('a thread that dies in every schedule of a passing test is no failure', async (t) => {
  const { report } = await search(workspace(t), '--schedules', '30', 'till.Dying');
  t.deepEqual(
    report.findings.map(({ exception }) => exception),
    ['java.lang.ArithmeticException'],
  );
});

test('the budget ends a schedule that would not end', async (t) => {
  const { status, report } = await search(workspace(t), '--budget', '2', 'till.Endless');
  t.is(status, 0);
  t.regex(report.search.tests[0].obstacle, /did not end in time|no schedule ended/);
});

test('a livelock fails its test alone, and the exhaustive search sees into old objects', async (t) => {
  const { report, stderr } = await search(
    workspace(t),
    '--strategy',
    'exhaustive',
    'till.Spinning',
  );
  const kinds = report.findings.map(({ kind, tests }) => `${tests.join()} ${kind}`);
  t.deepEqual(
    kinds.sort(),
    [
      'till.Spinning#aAlways deadlock',
      'till.Spinning#bSometimes deadlock',
      'till.Spinning#cOldQueue failure',
    ],
    stderr,
  );
});
