// The hybrid and object detectors, on their papers' examples.
import test from 'ava';
import { fastTrack } from '../../dist/detectors/fasttrack.js';
import { hybrid } from '../../dist/detectors/hybrid.js';
import { objectRaces } from '../../dist/detectors/object-races.js';
import { parseTrace, play } from '../support/traces.js';

const THREADS = '0 fork 1; 0 fork 2; 0 fork 3;';
const found = (detectors, text) =>
  play(parseTrace(text), detectors).map(({ kind, index }) => `${kind} ${index}`);
const locked = (thread, lock, access) =>
  `${thread} acquire ${lock}; ${thread} ${access}; ${thread} release ${lock};`;

test('hybrid finds the race that an unrelated lock hides (Figure 4)', (t) => {
  const trace = `${THREADS} 1 write 0; ${locked(1, 0, 'write 1')} ${locked(2, 0, 'write 1')} 2 read 0`;
  t.deepEqual(found([fastTrack, hybrid], trace), ['potential-race 0']);
});

test('hybrid is silent on what start orders, and not on the unlocked write (Figure 1)', (t) => {
  const trace = `0 write 0; 0 write 1; 0 fork 1; ${locked(0, 0, 'read 1')} 1 read 0; 1 write 1`;
  t.deepEqual(found([hybrid], trace), ['potential-race 1']);
});

test('hybrid takes a volatile as a message, and a common lock for each pair as enough', (t) => {
  t.deepEqual(
    found([hybrid], `${THREADS} 1 write 0; 1 volatileWrite 0; 2 volatileRead 0; 2 write 0`),
    [],
  );
  const underTwo = (thread, a, b) =>
    `${thread} acquire ${a}; ${locked(thread, b, 'write 0')} ${thread} release ${a};`;
  t.deepEqual(
    found([hybrid], THREADS + underTwo(1, 0, 1) + underTwo(2, 1, 2) + underTwo(3, 0, 2)),
    [],
  );
});

test('hybrid keeps few reads under many different locks, and still finds the race', (t) => {
  let events = 0;
  const spying = {
    ...hybrid,
    create(context) {
      const detector = hybrid.create(context);
      const write = detector.write.bind(detector);
      return Object.assign(detector, {
        write: (thread, cells, at, ...rest) => (
          (events = cells[at + 1]?.length),
          write(thread, cells, at, ...rest)
        ),
      });
    },
  };
  const reads = Array.from({ length: 12 }, (_, lock) => locked(1, lock, 'read 0').repeat(2)).join(
    '',
  );
  t.true(
    found([spying], `0 write 0; ${THREADS} ${reads} ${locked(2, 0, 'write 0')}`).includes(
      'potential-race 0',
    ),
  );
  t.is(events, 4, 'the first write, and one read more than a lockset could meet');
});

test('an object may change owner once, and then be read by all', (t) => {
  t.deepEqual(
    found([objectRaces], `${THREADS} 1 write 0; 2 write 1; 2 write 0; 3 read 0; 1 read 1`),
    [],
  );
});

test('a shared, modified object needs one lock for all its fields', (t) => {
  const rounds = (second) => (locked(1, 0, 'write 0') + locked(2, second, 'write 1')).repeat(3);
  t.deepEqual(found([fastTrack, objectRaces], THREADS + rounds(0)), []);
  t.deepEqual(found([fastTrack, objectRaces], THREADS + rounds(1)), ['object-race 1']);
});

test('start and join hand an object on', (t) => {
  t.deepEqual(
    found(
      [objectRaces],
      '0 write 0; 0 fork 1; 1 write 0; 0 join 1; 0 write 0; 0 fork 2; 2 write 0',
    ),
    [],
  );
});
