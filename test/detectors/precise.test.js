// FastTrack2 and Goldilocks against happens-before from its definition.
import test from 'ava';
import fc from 'fast-check';
import { fastTrack } from '../../dist/detectors/fasttrack.js';
import { goldilocks } from '../../dist/detectors/goldilocks/goldilocks.js';
import { VectorClock } from '../../dist/detectors/vector-clock.js';
import {
  assertProperty,
  parseTrace,
  play,
  racingPairs,
  racyVariables,
  traces,
} from '../support/traces.js';

const pairsOf = (races) => races.map(({ pair }) => pair);
const event = (op, thread, target) => ({ op, thread, target });

function assertAgreesWithOracle(t, events, races) {
  const expected = racingPairs(events);
  t.deepEqual(racyVariables(events, pairsOf(races)), racyVariables(events, expected));
  const real = new Set(expected.map(String));
  t.deepEqual(
    pairsOf(races).filter((pair) => !real.has(String(pair))),
    [],
    'a reported pair is ordered',
  );
}

test('the generated traces are often racy and often clean', (t) => {
  const racy = fc
    .sample(traces, { seed: 1, numRuns: 500 })
    .filter((events) => racingPairs(events).length > 0);
  t.true(racy.length > 100 && racy.length < 400, String(racy.length));
});

test('both detectors in one pipeline each find what they find alone', (t) =>
  assertProperty(t, traces, 500, (t, events) => {
    const races = play(events, [fastTrack, goldilocks], { filters: ['redundant'] });
    for (const { name } of [fastTrack, goldilocks]) {
      assertAgreesWithOracle(
        t,
        events,
        races.filter(({ detector }) => detector === name),
      );
    }
  }));

for (const detector of [fastTrack, goldilocks]) {
  const holds = (t, options, numRuns) =>
    assertProperty(t, traces, numRuns, (t, events) =>
      assertAgreesWithOracle(t, events, play(events, [detector], options)),
    );
  const racyIn = (events) => racyVariables(events, pairsOf(play(events, [detector])));
  const { name } = detector;

  test(`${name} finds exactly the racy variables, and only real pairs`, (t) => holds(t, {}, 2500));

  test(`${name} finds the same behind the redundant filter`, (t) =>
    holds(t, { filters: ['redundant'] }, 1500));

  for (const power of [31, 32]) {
    test(`${name} finds the same while epochs pass 2^${power}`, (t) =>
      holds(t, { firstEpoch: 2 ** power - 2048 }, 50));
  }

  test(`${name} keeps order across 200,000 releases`, (t) => {
    const ticks = Array.from({ length: 100_000 }, () => ({
      ...event('volatileWrite', 1, 1),
      site: 3,
    }));
    const [before, between, after] = [
      '0 fork 1 0; 0 fork 2 0; 1 write 0 1',
      '1 volatileWrite 0 3; 2 volatileRead 0 3; 2 volatileWrite 2 3',
      '1 write 1 2; 0 volatileRead 2 3; 0 read 0 4; 0 read 1 5',
    ].map(parseTrace);
    t.deepEqual(pairsOf(play([...before, ...ticks, ...between, ...ticks, ...after], [detector])), [
      [2, 5],
    ]);
  });

  test(`${name} remembers the read of one of 3,000 threads when all the others are joined`, (t) => {
    const readers = Array.from({ length: 3000 }, (_, index) => index + 1);
    const events = [
      ...readers.map((reader) => event('fork', 0, reader)),
      ...readers.map((reader) => event('read', reader, 0)),
      ...readers.filter((reader) => reader !== 1077).map((reader) => event('join', 0, reader)),
      event('write', 0, 0),
    ];
    t.deepEqual(
      pairsOf(play(events, [detector])).map(([earlier]) => events[earlier].thread),
      [1077],
    );
  });

  // The Goldilocks paper's Example 2: the box goes from lock to lock, and its last use is under none.
  const handedOn = `0 fork 1; 0 fork 2; 0 fork 3
    1 write 0; 1 acquire 0; 1 write 1; 1 release 0
    2 acquire 0; 2 read 1; 2 release 0; 2 acquire 1; 2 write 2; 2 release 1
    3 acquire 1; 3 read 2; 3 write 0; 3 release 1; 3 write 0`;

  test(`${name} follows a variable that changes hands without being accessed`, (t) => {
    t.deepEqual(racyIn(parseTrace(handedOn)), []);
    t.deepEqual(racyIn(parseTrace(handedOn.replace('2 acquire 0; 2 read 1; 2 release 0;', ''))), [
      '0.0',
    ]);
  });
}

test('a vector clock is a map from thread ids, however large they are', (t) => {
  const id = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 2_000_000 }));
  const step = fc.tuple(fc.nat(2), fc.nat(2), id, fc.boolean());
  return assertProperty(t, fc.array(step, { maxLength: 40, size: 'max' }), 300, (t, steps) => {
    const clocks = [0, 1, 2].map(() => new VectorClock());
    const models = [0, 1, 2].map(() => new Map());
    steps.forEach(([to, from, thread, joins], time) => {
      if (!joins) {
        clocks[to].set(thread, time + 1);
        return void models[to].set(thread, time + 1);
      }
      const equal = clocks[to].join(clocks[from]);
      for (const [key, value] of models[from])
        models[to].set(key, Math.max(value, models[to].get(key) ?? 0));
      if (equal) t.deepEqual([...models[to]].sort(), [...models[from]].sort());
    });
    const ids = steps.map(([, , thread]) => thread);
    t.deepEqual(
      clocks.map((clock) => ids.map((thread) => clock.get(thread))),
      models.map((model) => ids.map((thread) => model.get(thread) ?? 0)),
    );
  });
});
