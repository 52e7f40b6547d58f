// Concurrent Java programs that use final fields, a StampedLock, arrays and suppressed code.
import fc from 'fast-check';

/** Matches the classes `Quiet0`, `Quiet1`..., which only read and write for their callers. */
export const QUIET_CLASSES = 'Quiet*';

const array = fc.constantFrom('table', 'table', 'small', 'box.cells', 'box.cells');
const variable = fc.oneof(
  fc.constantFrom('x', 'x', 'y', 'box.plain', 'box.node.value', 'node.value'),
  fc.tuple(array, fc.nat(3)).map(([name, index]) => `${name}[${index}]`),
);
const loop = fc.tuple(array, fc.nat(1), fc.constantFrom(1, 1, 2)).map(([name, from, step]) => ({
  head: `for (int i = ${from}; i < ${name}.length; i += ${step})`,
  element: `${name}[i]`,
}));

const read = fc.oneof(
  variable.map((name) => `sum += ${name};`),
  loop.map(({ head, element }) => `${head} sum += ${element};`),
  fc.constantFrom(
    'sum += Quiet#.x();',
    'sum += Quiet#.x() + x;',
    'sum += Quiet#.plain(box) + box.plain;',
    'sum += Quiet#.sum(table);',
    'sum += Quiet#.sum(box.cells);',
    'for (int i = 0; i < table.length; i++) sum += table[i] + boxes[i].cells[0];',
    'sum += leaky.limit;',
  ),
);

const write = fc.oneof(
  variable.map((name) => `${name} = sum;`),
  variable.map((name) => `for (int i = 0; i < 30; i++) ${name}++;`),
  loop.map(({ head, element }) => `${head} ${element} = i;`),
  fc.constantFrom(
    'Quiet#.setX();',
    'Quiet#.setPlain(box);',
    'Quiet#.fill(table);',
    'box = new Box#(new int[64], new Node#());',
    'box = new Box#(table, node);',
    'for (int i = 0; i < boxes.length; i++) boxes[i] = new Box#(i == 9 ? table : small, node);',
    'new Leaky#(false);',
    'leaky = new Leaky#(true);',
  ),
);

const some = (arbitrary, maxLength) =>
  fc.array(arbitrary, { minLength: 1, maxLength }).map((lines) => lines.join('\n'));
const reads = some(read, 2);
const accesses = some(fc.oneof(read, write), 2);

const statement = fc.oneof(
  { weight: 4, arbitrary: read },
  { weight: 3, arbitrary: write },
  { weight: 3, arbitrary: fc.constantFrom('pause();', 'pause();', 'flag = 1;', 'sum += flag;') },
  accesses.map((body) => `synchronized (LOCK) { ${body} }`),
  {
    weight: 2,
    arbitrary: some(write, 2).map(
      (body) => `stamp = STAMPED.writeLock(); ${body} STAMPED.unlockWrite(stamp);`,
    ),
  },
  reads.map((body) => `stamp = STAMPED.readLock(); ${body} STAMPED.unlockRead(stamp);`),
  {
    weight: 2,
    arbitrary: fc
      .tuple(reads, fc.constantFrom('', 'pause();'), fc.nat(3))
      .map(
        ([body, wait, validates]) =>
          `stamp = STAMPED.tryOptimisticRead(); ${body} ${wait} ${validates > 0 ? 'STAMPED.validate(stamp);' : ''}`,
      ),
  },
);

/** The bodies of a case's threads. `#` stands for the case's number. */
export const generatedCase = fc.array(some(statement, 7), { minLength: 2, maxLength: 3 });

function caseClasses(bodies, number) {
  const methods = bodies.map(
    (body, thread) => `static void thread${thread}() { int sum = 0; long stamp;\n${body} }`,
  );
  const threads = bodies.map((_, thread) => `new Thread(Case#::thread${thread})`);
  return `final class Node# { int value = 1; }
    final class Box# {
      final int[] cells; final Node# node; int plain = 1;
      Box#(int[] cells, Node# node) { this.cells = cells; this.node = node; }
    }
    final class Leaky# {
      final int limit;
      Leaky#(boolean isCareful) { if (!isCareful) Case#.leaky = this; limit = 1; }
    }
    final class Quiet# {
      static int x() { return Case#.x; }
      static void setX() { Case#.x = 1; }
      static int plain(Box# box) { return box.plain; }
      static void setPlain(Box# box) { box.plain = 2; }
      static int sum(int[] cells) { int sum = 0; for (int each : cells) sum += each; return sum; }
      static void fill(int[] cells) { for (int i = 0; i < cells.length; i++) cells[i] = 1; }
    }
    final class Case# extends Main {
      static final Object LOCK = new Object();
      static final StampedLock STAMPED = new StampedLock();
      static final int[] table = new int[64];
      static final int[] small = new int[4];
      static final Node# node = new Node#();
      static final Box#[] boxes = new Box#[64];
      static Box# box = new Box#(new int[64], new Node#());
      static Leaky# leaky = new Leaky#(true);
      static int x, y; static volatile int flag;
      static { java.util.Arrays.fill(boxes, box); }
      ${methods.join('\n')}
      static void run() throws Exception { runAll(${threads.join(', ')}); }
    }`.replaceAll('#', number);
}

/** The source of `Main`, which runs one case after another. */
export function programOf(cases) {
  return `import java.util.concurrent.locks.StampedLock;
    public class Main {
      static void pause() {
        try { Thread.sleep(1); } catch (InterruptedException e) { throw new AssertionError(e); }
      }
      static void runAll(Thread... threads) throws Exception {
        for (Thread each : threads) each.start();
        for (Thread each : threads) each.join();
      }
      public static void main(String[] args) throws Exception {
        ${cases.map((_, number) => `Case${number}.run();`).join('\n')}
      }
    }
    ${cases.map(caseClasses).join('\n')}`;
}
