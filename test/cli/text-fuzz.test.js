// Whatever a file of the user's holds, it is read or refused in one short line.
import test from 'ava';
import fc from 'fast-check';
import assert from 'node:assert';
import fs from 'node:fs';
import { parseArgumentFile } from '../../dist/cli/options/argument-file.js';
import { declarationsIn } from '../../dist/cli/launch/main-class.js';
import { decodeText } from '../../dist/reports/decode-text.js';
import { parseBaseline, renderBaseline } from '../../dist/reports/gate/baseline.js';
import { leftoversOf, standingOf } from '../../dist/reports/gate/gate.js';
import { BadLine } from '../../dist/reports/gate/lines.js';
import { parseSuppressions } from '../../dist/reports/gate/suppressions.js';
import { damaged, FUZZING } from '../support/fuzzing.js';
import { racecheck } from '../support/processes.js';
import { assertRefused } from '../support/refusal.js';
import { FIELD_RACE } from '../support/sample-findings.js';
import { workspace } from '../support/workspace.js';

const BASELINE = fs.readFileSync(new URL('../fixtures/baseline-1.txt', import.meta.url));
const SUPPRESSIONS = Buffer.from(
  '# known\nrace:^shop.*.total$\nrace_top:Cart.java # why\ndeadlock:*\n',
);
const PIECES = [
  'race:',
  'deadlock:',
  '9f2c41ab ',
  'data-race',
  ...'*^$#:- \t\n\r\0\u2028\ufeffé"\\',
];

function files(sample) {
  const text = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 30 });
  const encoded = fc.tuple(text, fc.constantFrom('utf8', 'utf16le', 'latin1'));
  return fc.oneof(
    damaged(sample),
    fc.uint8Array({ maxLength: 400, size: 'max' }),
    encoded.map((pair) => Buffer.from(...pair)),
  );
}

function readOrRefused(t, sample, use) {
  const seen = new Set();
  const property = fc.property(files(sample), (bytes) => {
    try {
      use(decodeText(bytes));
      seen.add('read');
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      t.regex(error.message, /^file:\d+: [^\n]{1,200}$/);
      seen.add('refused');
    }
  });
  fc.assert(property, { ...FUZZING, numRuns: 10 * FUZZING.numRuns });
  t.is(seen.size, 2);
}

test('any suppressions are applied or refused', readOrRefused, SUPPRESSIONS, (text) => {
  const known = { baseline: [], suppressions: parseSuppressions(text, 'file') };
  standingOf(FIELD_RACE, known);
  leftoversOf([FIELD_RACE], known);
});

test(
  'any baseline is refused, or can be written and read again',
  readOrRefused,
  BASELINE,
  (text) => {
    const ids = (entries) => [...new Set(entries.map(({ id }) => id))].sort();
    const entries = parseBaseline(text, 'file');
    assert.deepEqual(ids(parseBaseline(renderBaseline(entries), 'again')), ids(entries));
  },
);

test('very long lines take no parser an age, nor its stack', (t) => {
  const long = (text) => text.repeat(10_000_000);
  t.is(parseBaseline(`9f2c41ab data-race${long(' ')}a\u2028b`, 'file').length, 1);
  t.throws(() => parseBaseline(`9f2c41ab ${long('a-')}!`, 'file'), { instanceOf: BadLine });
  const suppressions = parseSuppressions(`race:${long(' ')}${'*a'.repeat(100_000)}\u2028b`, 'file');
  t.is(standingOf(FIELD_RACE, { baseline: [], suppressions }).status, 'new');
  t.is(parseArgumentFile(`-cp "${long('a')}"`)[1].length, 10_000_000);
  t.is(declarationsIn(`/*${long('a')}*/ class A {}`).firstClass, 'A');
});

for (const options of ['--baseline /dev/zero', '@/dev/zero']) {
  (fs.existsSync('/dev/zero') ? test : test.skip)(
    `${options} is refused for its size`,
    async (t) => {
      const cwd = workspace(t, { 'app.jar': '' });
      const run = await racecheck(['run', ...options.split(' '), 'app.jar'], { cwd });
      assertRefused(t, run, cwd, /\/dev\/zero: it is larger than 64 MB\n/);
    },
  );
}
