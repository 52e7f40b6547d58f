import test from 'ava';
import { Edition } from '../../dist/instrumentation/events/edition.js';
import { RandomScheduler } from '../../dist/vm/threads/random-scheduler.js';

function slices(scheduler, count) {
  return Array.from({ length: count }, () => scheduler.slice());
}

function longest(scheduler, count) {
  return slices(scheduler, count).reduce((most, each) => Math.max(most, each.synchronizations), 0);
}

test('slices grow while the same work goes on, and are short again for new work', (t) => {
  const scheduler = new RandomScheduler(0);
  t.true(longest(scheduler, 2000) > 10_000);
  t.true(scheduler.beginWork(false));
  t.true(longest(scheduler, 1000) <= 16);
});

test('work that is repeated for long gets fewer short slices, until code is new', (t) => {
  const scheduler = new RandomScheduler(0);
  longest(scheduler, 200_000);
  scheduler.beginWork(false);
  t.true(longest(scheduler, 40) <= 16);
  t.true(longest(scheduler, 400) > 10_000);
  scheduler.beginWork(true);
  t.true(longest(scheduler, 1000) <= 16);
});

test("new work does not change the first edition's slices", (t) => {
  const [told, untold] = [0, 1].map(() => new RandomScheduler(0, Edition.First));
  t.deepEqual(slices(told, 1000), slices(untold, 1000));
  t.false(told.beginWork(true));
  t.deepEqual(slices(told, 1000), slices(untold, 1000));
});
