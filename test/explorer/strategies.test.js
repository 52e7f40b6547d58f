import test from 'ava';
import { ExitStatuses } from '../../dist/explorer/exit-statuses.js';
import { Sweep } from '../../dist/explorer/strategies/sweep.js';
import { Random } from '../../dist/vm/random.js';
import { MethodSite } from '../../dist/vm/code/method-site.js';

function movesOf(id, methodName, count) {
  const method = { owner: { name: 'Shop' }, name: methodName, descriptor: '()V' };
  const site = Object.assign(Object.create(MethodSite.prototype), { method, pc: 0 });
  const move = {
    kind: 'run',
    thread: { id },
    operation: { place: { applicationPlace: { site } } },
  };
  return Array(count).fill(move);
}

test('a sweep comes to each point of an odd thread, as often as to a whole group', (t) => {
  const sweep = new Sweep(7);
  const workers = Array.from({ length: 50 }, (_, at) => movesOf(at + 2, 'work', 5));
  sweep.learnFrom([...workers.flat(), ...movesOf(99, 'check', 12)]);
  const points = Array.from({ length: 24 }, (_, at) => sweep.pointAt(at, new Random(1, at)));
  const own = points.filter(({ threadId }) => threadId === 99).map(({ position }) => position);
  t.deepEqual(
    own.sort((a, b) => a - b),
    [...Array(12).keys()],
  );
  t.is(sweep.largestGroup, 50);
});

function oddAmong(statuses) {
  const tally = new ExitStatuses();
  statuses.forEach((status, at) => tally.add(status, () => at));
  tally.decide();
  return [tally.usual, tally.takeOdd(), tally.takeOdd()];
}

test('the usual exit status is 0, or else the most frequent', (t) => {
  t.deepEqual(oddAmong([3, 3, 0]), [0, [0], []]);
  t.deepEqual(oddAmong([4, 3, 3]), [3, [0], []]);
  t.deepEqual(oddAmong([3, 3]), [3, [], []]);
});
