// Adopting the gate, step by step, with the real VM.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { racecheck } from '../support/processes.js';
import { savedVariants } from '../support/report-encodings.js';
import { readJson, workspace, writeFiles } from '../support/workspace.js';

/** Races on a field, an array made in a lambda, a map, and a field of an anonymous class. */
function shop({ above = '', before = '', inside = '' } = {}) {
  return `package shop;
    import java.util.*;
    import java.util.function.*;
    public class Shop {
      ${above}
      static int sold, returned;
      public static void main(String[] args) throws Exception {
        ${before}
        Supplier<int[]> shelves = () -> new int[2];
        int[] stock = shelves.get();
        Map<String, Integer> prices = new HashMap<>(Map.of("tea", 1));
        Runnable till = new Runnable() {
          int sales;
          public void run() { sold++; stock[0]--; prices.put("tea", 3); sales++; ${inside} }
        };
        Thread other = new Thread(till);
        other.start();
        till.run();
        other.join();
      }
    }`;
}

/** Moves every line, and gives the lambda and the anonymous class new numbers. */
const MOVED = {
  above:
    '\n\nstatic Object[] extra() { return new Object[] { new Object() {}, (Runnable) () -> {} }; }\n',
  before: 'Runnable idle = () -> {};\n\n',
};

function project(t) {
  const cwd = workspace(t);
  const command = (...args) => racecheck(args, { cwd });
  async function check(source, ...options) {
    writeFiles(cwd, { 'Shop.java': source });
    const run = await command('run', '--json', 'report.json', ...options, 'Shop.java');
    return { ...run, ...readJson(cwd, 'report.json') };
  }
  return { cwd, command, check };
}

const variablesOf = (findings) => findings.map(({ variable }) => variable).sort();

test('a baseline lets old races pass, also once moved, and stops the next one', async (t) => {
  const { cwd, command, check } = project(t);
  const first = await check(shop());
  t.is(first.status, 66);
  t.deepEqual(variablesOf(first.findings), [
    'int[]',
    'java.util.HashMap',
    'shop.Shop$1.sales',
    'shop.Shop.sold',
  ]);

  t.like(await command('baseline', '--output', 'known.txt'), { status: 0, stdout: '' });
  const gate = ['--baseline', 'known.txt'];
  const known = await check(shop(), ...gate);
  t.is(known.status, 0);
  t.regex(known.stderr, /^racecheck: found nothing new\nKnown: 4 in the baseline.\n/);

  const moved = await check(shop(MOVED), ...gate, '--seed', '5');
  t.is(moved.status, 0);
  t.true(variablesOf(moved.baselined).includes('shop.Shop$2.sales'));
  t.deepEqual(moved.fixed, []);

  const worse = await check(shop({ ...MOVED, inside: 'returned++;' }), ...gate);
  t.is(worse.status, 66);
  t.deepEqual(variablesOf(worse.findings), ['shop.Shop.returned']);
  t.deepEqual(worse.stderr.match(/^Data race on \S+/gm), ['Data race on shop.Shop.returned']);
  t.is((await command('report')).stdout, worse.stderr);

  const better = await check(shop().replace('sold++;', ''), ...gate);
  t.is(better.status, 0);
  t.regex(better.stderr, /Fixed, .*\n +\[\w+\] data-race shop.Shop.sold\n/);
  t.regex((await command('baseline', '--output', 'known.txt')).stderr, /0 added, 1 removed/);
  t.notRegex(fs.readFileSync(path.join(cwd, 'known.txt'), 'utf8'), /sold/);
});

test('a suppressed race does not halt the run, and a new one does', async (t) => {
  const { cwd, check } = project(t);
  writeFiles(cwd, {
    'races.supp': 'race:Shop.sold\nrace:int[]\nrace:HashMap\nrace:Shop$1.sales\n',
  });
  const options = ['--on-race', 'halt', '--suppressions', 'races.supp'];
  const source = savedVariants(shop())['UTF-16LE'];
  t.like(await check(source, ...options), { status: 0, outcome: 'exited' });
  const halted = await check(shop({ inside: 'returned++;' }), ...options, '--fail-on', 'none');
  t.like(halted, { status: 1, outcome: 'halted', findings: [{ variable: 'shop.Shop.returned' }] });
});

for (const command of ['run', 'explore']) {
  test(`${command} fails for a pair of lines that comes after many suppressed ones`, async (t) => {
    const lines = Array.from({ length: 30 }, (_, index) => `total = ${index}; flag = true;\n`);
    const cwd = workspace(t, {
      rules: 'race:Many.known\n',
      'Many.java': `public class Many {
        static int total;
        static volatile boolean flag;
        static void known() { ${lines.map((line) => `${line} pause();`).join('\n')} }
        static void pause() { java.util.concurrent.locks.LockSupport.parkNanos(1_000_000_000); }
        public static void main(String[] args) {
          new Thread(() -> { for (int i = 0; i < 40; i++) { total++; flag = true; pause(); } }).start();
          known();
          total = -1;
        }
      }`,
    });
    const run = await racecheck([command, '--suppressions', 'rules', 'Many.java'], { cwd });
    t.is(run.status, 66, run.stderr);
  });
}
