import test from 'ava';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { decodeText } from '../../dist/reports/decode-text.js';
import {
  baselineEntryOf,
  parseBaseline,
  renderBaseline,
} from '../../dist/reports/gate/baseline.js';
import { leftoversOf, standingOf } from '../../dist/reports/gate/gate.js';
import { matches, parseSuppressions } from '../../dist/reports/gate/suppressions.js';
import { ROOT } from '../support/processes.js';
import { savedVariants } from '../support/report-encodings.js';
import * as samples from '../support/sample-findings.js';

const { DEADLOCK, FIELD_RACE, GROWN_FIELD_RACE, MAP_RACE, POTENTIAL_RACE } = samples;
const BASELINE_1 = fs.readFileSync(path.join(ROOT, 'test/fixtures/baseline-1.txt'), 'utf8');
const FINDINGS = samples.ALL_JUDGED.map(({ finding }) => finding);
const INNER_RACE = { ...FIELD_RACE, variable: 'shop.Outer$Inner.count' };

function knowing(rules, baseline = '') {
  return {
    suppressions: parseSuppressions(rules, 'races.supp'),
    baseline: parseBaseline(baseline, 'known.txt'),
  };
}

for (const [rules, finding, status] of [
  ['race:Cart', FIELD_RACE, 'suppressed'],
  ['race:^Cart', FIELD_RACE, 'suppressed'],
  ['race:^art', FIELD_RACE, 'new'],
  ['race:^shop.*.add$', FIELD_RACE, 'suppressed'],
  ['race:Cart.ad$', FIELD_RACE, 'new'],
  ['race:shop.Car..add', FIELD_RACE, 'new'],
  ['race:shop/Cart.java', FIELD_RACE, 'suppressed'],
  ['race:^shop.jar$', MAP_RACE, 'suppressed'],
  ['race:Thread.run', FIELD_RACE, 'suppressed'],
  ['race:Cart.main', FIELD_RACE, 'new'],
  ['race:Outer$Inner', INNER_RACE, 'suppressed'],
  ['race:^shop.Outer$Inner.count$', INNER_RACE, 'suppressed'],
  ['race:Outer$', INNER_RACE, 'new'],
  ['race_top:Thread.run', FIELD_RACE, 'new'],
  ['race_top:Outer$Inner', INNER_RACE, 'new'],
  ['race_top:HashMap.putVal', MAP_RACE, 'suppressed'],
  ['race_top:Cart.tag$', MAP_RACE, 'suppressed'],
  ['race_top:HashMap.put$', MAP_RACE, 'new'],
  ['race:Cart.add', GROWN_FIELD_RACE, 'new'],
  ['race:Cart.clear\nrace:Cart.add', GROWN_FIELD_RACE, 'suppressed'],
  ['deadlock:restock', DEADLOCK, 'suppressed'],
  ['deadlock:*', FIELD_RACE, 'new'],
  ['race:*', DEADLOCK, 'new'],
  ['mutex:*\nthread:*\nsignal:*\ncalled_from_lib:*', FIELD_RACE, 'new'],
]) {
  test(`with ${JSON.stringify(rules)}, ${finding.variable ?? finding.kind} is ${status}`, (t) => {
    t.is(standingOf(finding, knowing(rules)).status, status);
  });
}

test('a pattern means what its regular expression does', (t) => {
  const text = (letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });
  const property = fc.property(
    fc.boolean(),
    text('ab*'),
    fc.boolean(),
    text('ab'),
    (starts, body, ends, name) => {
      const pattern = `${starts ? '^' : ''}${body}${ends ? '$' : ''}`;
      return matches(pattern, name) === new RegExp(pattern.replaceAll('*', '.*')).test(name);
    },
  );
  t.notThrows(() => fc.assert(property, { numRuns: 2000 }));
});

test('a bad line is named by its number', (t) => {
  t.throws(() => knowing('# Known\n\nraces:Cart'), {
    message: /^races.supp:3: "races:Cart" starts/,
  });
  t.throws(() => knowing('race:Cart\nrace: # later'), { message: /^races.supp:2: race: needs a/ });
  t.throws(() => knowing('', `${BASELINE_1}shop.Cart.total`), { message: /^known.txt:8: / });
  t.throws(() => knowing('', '<<<<<<< HEAD'), { message: /^known.txt:1: a merge conflict/ });
});

test('rules and baseline entries that match nothing are left over', (t) => {
  const known = knowing('race:Cart.add\nrace:total\nrace:Till', BASELINE_1);
  const { fixed, unusedSuppressions } = leftoversOf([FIELD_RACE, DEADLOCK, POTENTIAL_RACE], known);
  t.deepEqual(
    fixed.map(({ id }) => id),
    ['00c0ffee', '5eed0001'],
  );
  t.deepEqual(unusedSuppressions, [{ rule: 'race:Till', file: 'races.supp', line: 3 }]);
});

test('the first baseline format is read, and written whatever the order of the findings', (t) => {
  for (const finding of FINDINGS)
    t.is(standingOf(finding, knowing('', BASELINE_1)).status, 'baselined');
  t.is(renderBaseline(FINDINGS.map(baselineEntryOf)), BASELINE_1);
  t.is(renderBaseline(FINDINGS.toReversed().map(baselineEntryOf)), BASELINE_1);
});

test('a potential race that has been proven since is new', (t) => {
  const known = knowing('', BASELINE_1);
  t.is(standingOf({ ...POTENTIAL_RACE, kind: 'data-race' }, known).status, 'new');
  t.is(standingOf({ ...FIELD_RACE, kind: 'potential-race' }, known).status, 'baselined');
});

const RULES = '# Größe\nrace:Größe # why\ndeadlock : Cart\n';
for (const [variant, bytes] of Object.entries(savedVariants(RULES))) {
  test(`rules and baselines are read with ${variant}`, (t) => {
    t.like(knowing(decodeText(bytes)).suppressions, [
      { rule: 'race:Größe', line: 2 },
      { rule: 'deadlock:Cart', line: 3 },
    ]);
    const baseline = decodeText(savedVariants(BASELINE_1)[variant]);
    t.deepEqual(knowing('', baseline), knowing('', BASELINE_1));
  });
}
