import test from 'ava';
import fc from 'fast-check';
import { fastTrack } from '../../dist/detectors/fasttrack.js';
import { play, racingPairs, racyVariables, traces } from '../support/traces.js';

function assertAgreesWithOracle(t, events, options) {
  const expected = racingPairs(events);
  const found = play(events, [fastTrack], options).map(({ pair }) => pair);
  t.deepEqual(racyVariables(events, found), racyVariables(events, expected));
  const real = new Set(expected.map(String));
  t.deepEqual(
    found.filter((pair) => !real.has(String(pair))),
    [],
    'a reported pair is ordered',
  );
}

function holds(t, options, numRuns) {
  const seen = { racy: 0, clean: 0 };
  const property = fc.asyncProperty(traces, async (events) => {
    seen[racingPairs(events).length > 0 ? 'racy' : 'clean']++;
    const attempt = await t.try(assertAgreesWithOracle, events, options);
    attempt.discard();
    return attempt.passed;
  });
  return fc.assert(property, { seed: 1, numRuns }).then(() => {
    t.true(seen.racy > numRuns / 10 && seen.clean > numRuns / 10, JSON.stringify(seen));
  });
}

test('it finds exactly the racy variables, and only real pairs', (t) => holds(t, {}, 4000));

for (const power of [31, 32]) {
  test(`it does so while epochs pass 2^${power}`, (t) =>
    holds(t, { firstEpoch: 2 ** power - 2048 }, 100));
}

test('a thread that outgrows its block of epochs stays ordered and unordered as before', (t) => {
  const event = (op, thread, target) => ({ op, thread, target });
  const ticks = Array.from({ length: 3000 }, () => event('volatileWrite', 1, 1));
  const events = [
    event('fork', 0, 1),
    event('write', 1, 0),
    ...ticks,
    event('volatileWrite', 1, 0),
    ...ticks,
    event('write', 1, 1),
    event('volatileRead', 0, 0),
    event('read', 0, 0),
    event('read', 0, 1),
  ];
  const pairs = play(events, [fastTrack]).map(({ pair }) => pair);
  t.deepEqual(racyVariables(events, pairs), [1]);
});

test('a read by one of 3,000 threads is remembered when all the others are joined', (t) => {
  const readers = Array.from({ length: 3000 }, (_, index) => index + 1);
  const events = [
    ...readers.map((target) => ({ op: 'fork', thread: 0, target })),
    ...readers.map((thread) => ({ op: 'read', thread, target: 0 })),
    ...readers
      .filter((target) => target !== 7)
      .map((target) => ({ op: 'join', thread: 0, target })),
    { op: 'write', thread: 0, target: 0 },
  ];
  t.deepEqual(
    play(events, [fastTrack]).map(({ pair }) => events[pair[0]].thread),
    [7],
  );
});
