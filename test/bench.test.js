import test from 'ava';
import { faultOf, meanLine, median } from '../dist/bench/results.js';
import { FIELD_RACE } from './support/sample-findings.js';

const GOOD = { status: 0, stdout: 'Sor checksum 1\n', stderr: '' };

function took(workload, racecheckSeconds, fault) {
  return { workload, javaSeconds: 0.5, racecheckSeconds, fault };
}

test('a time counts only with the right checksum, status 0 and no finding', (t) => {
  t.is(faultOf(GOOD, GOOD, []), undefined);
  t.regex(faultOf(GOOD, { ...GOOD, stdout: 'Sor checksum 2\n' }, []), /checksum 2.*checksum 1/);
  t.regex(faultOf(GOOD, { ...GOOD, status: 125 }, []), /racecheck exited with 125/);
  t.regex(faultOf(GOOD, GOOD, [FIELD_RACE]), /reported a data-race/);
  t.regex(faultOf({ ...GOOD, status: 1 }, GOOD, []), /java exited with 1/);
});

test('the geometric mean leaves out start-up, and is withheld after a failure', (t) => {
  t.regex(meanLine([took('Hello', 50), took('Sor', 1), took('Bank', 4)]), / 4\.0$/);
  t.is(meanLine([took('Sor', 1), took('Bank', 4, 'wrong checksum')]), undefined);
});

test('repeats give their median', (t) => {
  t.is(median([10, 2, 3]), 3);
  t.is(median([10, 2, 3, 4]), 3.5);
});
