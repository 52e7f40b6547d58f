import test from 'ava';
import { Haste } from '../../dist/explorer/haste.js';
import { SharedBudget } from '../../dist/explorer/tests/shared-budget.js';
import { TimeBudget } from '../../dist/explorer/time-budget.js';
import { racecheck } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

test('a program whose first schedules are all cut off gets the time for a whole one', (t) => {
  const time = new TimeBudget(0, true);
  for (let tries = 0; tries < 3; tries++) {
    t.not(time.beginSchedule(), Infinity);
    time.noteCut();
  }
  t.false(time.isOver);
  t.is(time.beginSchedule(), Infinity);
  time.endSchedule();
  t.like(time, { isOver: true, shortfall: undefined });
});

test('a search in which no schedule ends within --budget does not pass', async (t) => {
  const cwd = workspace(t, {
    'Counts.java': `public class Counts {
      static volatile long turns;
      public static void main(String[] args) { for (;;) turns++; }
    }`,
  });
  const run = await racecheck(['explore', '--budget', '1', 'Counts.java'], { cwd });
  t.is(run.status, 125);
  t.regex(run.stderr, /no schedule ended within the budget/);
});

test('a batch of hasty schedules ends even if one of them loops within a slice', (t) => {
  let steps = 0;
  new Haste().runBatch(() => {
    for (steps++; steps === 3;);
    return true;
  });
  t.is(steps, 3);
});

test('the last of many concurrent tests still gets a share, and a lone one gets it all', (t) => {
  const budget = new SharedBudget(100, 1);
  const offers = Array.from({ length: 40 }, (_, at) => {
    const offer = budget.offer({ total: 40, ended: at, concurrent: at + 1 });
    budget.spend(offer);
    return offer;
  });
  t.true(Math.min(...offers) > Math.max(...offers) / 2);
  t.true(offers.reduce((sum, offer) => sum + offer) < 100.001);
  t.is(new SharedBudget(100, 1).offer({ total: 1, ended: 0, concurrent: 1 }), 100);
});
