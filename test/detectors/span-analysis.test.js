// Generated methods, run with and without the `span` filter.
import test from 'ava';
import fc from 'fast-check';
import { runJdkTool } from '../support/processes.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, workspace } from '../support/workspace.js';

const METHODS_PER_RUN = 150;

const object = fc.constantFrom('a', 'a', 'b', 'c');
const variable = fc.oneof(
  fc
    .tuple(object, fc.constantFrom('x', 'y', 'cells[i]', 'cells[j]', 'cells[1]'))
    .map((parts) => parts.join('.')),
  fc.constantFrom('total', 'cells[i]', 'cells[j]', 'cells[0]'),
);

const { block } = fc.letrec((tie) => ({
  block: fc
    .array(tie('statement'), { minLength: 1, maxLength: 7 })
    .map((lines) => lines.join('\n')),
  statement: fc.oneof(
    { maxDepth: 2, depthSize: 'small' },
    { weight: 5, arbitrary: variable.map((name) => `sum += ${name};`) },
    { weight: 5, arbitrary: variable.map((name) => `${name} = sum;`) },
    { weight: 2, arbitrary: variable.map((name) => `${name}++;`) },
    {
      weight: 3,
      arbitrary: fc.constantFrom(
        'a = b;',
        'c = a;',
        'b = other;',
        'i = j;',
        'j = 1 - j;',
        'cells = a.cells;',
      ),
    },
    {
      weight: 3,
      arbitrary: fc.constantFrom(
        'step = 1;',
        'releases();',
        'synchronized (LOCK) {}',
        'a.quiet();',
        'locks();',
      ),
    },
    fc
      .tuple(tie('block'), tie('block'))
      .map(([yes, no]) => `if (++turn % 2 == 0) { ${yes} } else { ${no} }`),
    tie('block').map((body) => `do { ${body} } while (++turn % 3 != 0 && turn < 50);`),
    tie('block').map(
      (body) => `try { sum /= turn++ % 2; ${body} } catch (ArithmeticException e) { step = 1; }`,
    ),
  ),
}));

/**
 * One thread runs the method. The other then acquires all that it has released and writes every
 * variable, so exactly the variables that were accessed after the last release race.
 */
function caseClass(body, number) {
  const boxes = [0, 1, 2].map(
    (box) => `final Box${number} box${box} = new Box${number}(new int[2]);`,
  );
  return `final class Box${number} {
      int x, y; final int[] cells;
      Box${number}(int[] cells) { this.cells = cells; }
      int quiet() { return 1; }
    }
    final class Case${number} implements Case {
      static final Object LOCK = new Object();
      static int total; static volatile int step;
      ${boxes.join('\n')}
      static void releases() { step = 2; }
      static void locks() { synchronized (LOCK) {} }
      public void run() {
        Box${number} a = box0, b = box1, c = box0, other = box2;
        int[] cells = box1.cells; int i = 0, j = 1, sum = 0, turn = 0;
        ${body}
      }
      public void overwrite() {
        synchronized (LOCK) { int seen = step; }
        total = 0;
        ${[0, 1, 2].flatMap((box) => ['x', 'y', 'cells[0]', 'cells[1]'].map((name) => `box${box}.${name} = 0;`)).join('\n')}
      }
    }`;
}

function program(bodies) {
  return `interface Case extends Runnable { void overwrite(); }
    public class Main {
      public static void main(String[] args) throws Exception {
        for (Case each : new Case[] { ${bodies.map((_, number) => `new Case${number}()`)} }) {
          new Thread(each).start();
          Thread.sleep(10);
          each.overwrite();
        }
      }
    }
    ${bodies.map(caseClass).join('\n')}`;
}

/** Each write of `overwrite` has a line of its own, which tells the very variable. */
async function racyVariables(cwd, ...flags) {
  const { status, stderr } = await warmRacecheck(
    ['run', '--stats', '--json', 'report.json', ...flags, '-cp', '.', 'Main'],
    { cwd },
  );
  if (status !== 66) throw new Error(stderr.slice(-2000));
  const { findings, stats } = readJson(cwd, 'report.json');
  const pairs = findings.flatMap(({ accesses, furtherAccesses }) => [accesses, ...furtherAccesses]);
  return { lines: [...new Set(pairs.map(([, later]) => later.stack[0].line))].sort(), ...stats };
}

test('span changes no racy variable of a generated method, in either tier', async (t) => {
  const batch = fc.array(block, { minLength: METHODS_PER_RUN, maxLength: METHODS_PER_RUN });
  const property = fc.asyncProperty(batch, async (bodies) => {
    const cwd = workspace(t, { 'Main.java': program(bodies) });
    await runJdkTool('javac', ['Main.java'], { cwd });
    const all = await racyVariables(cwd, '--filter', 'none');
    t.true(all.lines.length > METHODS_PER_RUN);
    for (const tier of [['--no-compile'], ['--compile-threshold', '1']]) {
      const elided = await racyVariables(cwd, '--filter', 'span', ...tier);
      t.deepEqual(elided.lines, all.lines);
      t.is(elided.accesses, all.accesses);
      t.true(elided.checks < all.checks - METHODS_PER_RUN);
    }
  });
  // A run is four processes, and a failure names its line, so there is nothing to shrink.
  await fc.assert(property, {
    seed: 1,
    numRuns: 2,
    endOnFailure: true,
    includeErrorInReport: true,
  });
});

test('span sees through aliases, branches, loops and quiet calls, and stops at a release', async (t) => {
  const checksOf = async (body) => {
    const cwd = workspace(t, {
      'Main.java': `public final class Main {
        int x; static volatile int flag;
        int quiet() { return 1; }
        static void use(Main a, int n) { Main b = a; int sum = 0; ${body} }
        public static void main(String[] args) { use(new Main(), 3); }
      }`,
    });
    await runJdkTool('javac', ['Main.java'], { cwd });
    await warmRacecheck(
      ['run', '--stats', '--include', 'Main', '--filter', 'span', '--json', 'report.json', 'Main'],
      { cwd },
    );
    return readJson(cwd, 'report.json').stats.checks;
  };
  const bodies = {
    'if (n > 0) a.x = 1; else b.x = 2; while (n-- > 0) sum += b.x + a.quiet() + flag; a.x = sum;': 1,
    'sum = a.x; a.x = 1; flag = 1; sum = b.x; sum = a.x;': 3,
  };
  t.deepEqual(await Promise.all(Object.keys(bodies).map(checksOf)), Object.values(bodies));
});
