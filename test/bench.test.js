import test from 'ava';
import fs from 'node:fs';
import { plantIn, raceShownBy } from '../dist/bench/recall/planting.js';
import { faultOf, meanLine, median } from '../dist/bench/results.js';
import { faultOf as suiteFaultOf } from '../dist/bench/suites/measure.js';
import { Random } from '../dist/vm/random.js';
import { FIELD_RACE } from './support/sample-findings.js';

const GOOD = { status: 0, stdout: 'Sor checksum 1\n', stderr: '' };

test('a time counts only with the right checksum, status 0 and no finding', (t) => {
  t.is(faultOf(GOOD, GOOD, []), undefined);
  t.regex(faultOf(GOOD, { ...GOOD, stdout: 'Sor checksum 2\n' }, []), /checksum 2.*checksum 1/);
  t.regex(faultOf(GOOD, { ...GOOD, status: 125 }, []), /racecheck exited with 125/);
  t.regex(faultOf(GOOD, GOOD, [FIELD_RACE]), /reported a data-race/);
  t.regex(faultOf({ ...GOOD, status: 1 }, GOOD, []), /java exited with 1/);
});

test("a suite's time counts only if all its tests pass and its known races are found", (t) => {
  const suite = { passed: 12, mustFind: [FIELD_RACE.variable] };
  t.is(suiteFaultOf(suite, 'Tests: 12 passed, 0 failed', [FIELD_RACE]), undefined);
  t.regex(suiteFaultOf(suite, 'Tests: 11 passed, 1 failed', [FIELD_RACE]), /11 of 12/);
  t.regex(suiteFaultOf(suite, 'killed', [FIELD_RACE]), /0 of 12/);
  t.regex(suiteFaultOf(suite, 'Tests: 12 passed, 0 failed', []), /missed the race/);
});

test('the geometric mean is of the ratios alone, and is withheld after a failure', (t) => {
  const columns = [
    { heading: 'time', digits: 2 },
    { heading: 'ratio', digits: 1, hasMean: true },
  ];
  const [sor, bank] = [
    [1, 2],
    [3, 8],
  ];
  t.regex(meanLine(columns, [sor, bank]), /^geometric mean +4\.0$/);
  t.is(meanLine(columns, [sor, new Error('wrong checksum')]), undefined);
});

test('repeats give their median', (t) => {
  t.is(median([10, 2, 3]), 3);
  t.is(median([10, 2, 3, 4]), 3.5);
});

test('a plant is shared within one phase, and a report on a decoy is false', (t) => {
  const program = fs.readFileSync('bench/recall/programs/Suite.java', 'utf8');
  const { source, plants } = plantIn(program, new Random(1, 0));
  for (const { className, first, sharers } of plants) {
    t.true(source.includes(`${className}.useAt(call);`));
    t.is(Math.floor(first / 64), Math.floor((first + sharers - 1) / 64));
  }
  const raceIn = ({ className }) => ({
    kind: 'data-race',
    accesses: [0, 1].map(() => ({ stack: [{ class: className }] })),
  });
  const decoy = plants.find(({ isRace }) => !isRace);
  t.is(raceShownBy(raceIn(plants[0]), plants), plants[0]);
  t.is(raceShownBy(raceIn(decoy), plants), undefined);
});
