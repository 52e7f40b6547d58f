import test from 'ava';
import fc from 'fast-check';
import { fastTrack } from '../../dist/detectors/fasttrack.js';
import { goldilocks } from '../../dist/detectors/goldilocks/goldilocks.js';
import { hybrid } from '../../dist/detectors/hybrid.js';
import {
  ARRAY_LENGTH,
  assertProperty,
  OBJECTS,
  parseTrace,
  play,
  racingPairs,
  racyVariables,
  traces,
} from '../support/traces.js';

const isAccess = ({ op }) => op === 'read' || op === 'write';
const numbers = fc.infiniteStream(fc.nat(1000));
const drawing = (stream) => (bound) => stream.next().value % bound;

/** Each access becomes a loop over the array, from one of a few sites. */
const sweepTraces = fc.tuple(traces, numbers).map(([events, stream]) => {
  const draw = drawing(stream);
  return events.slice(0, 30).flatMap((event) => {
    if (!isAccess(event)) return [{ ...event, site: 0 }];
    const [first, stride, count] = [
      draw(ARRAY_LENGTH),
      [1, 1, 2, 2, 3, 4, -1, -2, 7, 0][draw(10)],
      1 + draw(14),
    ];
    const site = 1 + 2 * draw(2) + Number(event.op === 'write');
    return Array.from({ length: count }, (_, step) => first + step * stride)
      .filter((index) => index >= 0 && index < ARRAY_LENGTH)
      .map((target) => ({ op: `${event.op}Element`, thread: event.thread, target, site }));
  });
});

/** Each access is repeated on some of the objects, from one site. */
const alikeTraces = fc.tuple(traces, numbers).map(([events, stream]) => {
  const draw = drawing(stream);
  return events.flatMap((event, site) => {
    const objects = isAccess(event) ? [0, 1, 2, 3].filter(() => draw(5) > 0) : [0];
    return objects.map((object) => ({ ...event, object, site }));
  });
});

for (const detector of [fastTrack, goldilocks]) {
  for (const filters of [['span'], ['span', 'redundant']]) {
    test(`${detector.name} behind ${filters} reports only racy elements, and misses no sweep's race`, (t) =>
      assertProperty(t, sweepTraces, 250, (t, events) => {
        const racy = new Set(racingPairs(events).map(([earlier]) => events[earlier].target));
        const reported = play(events, [detector], { filters }).map(({ index }) => index);
        t.deepEqual(
          reported.filter((index) => !racy.has(index)),
          [],
        );
        // A range is reported once, at its first element.
        t.is(Math.min(...reported), Math.min(...racy));
      }));
  }

  test(`${detector.name} finds the same races when objects share shadows`, (t) =>
    assertProperty(t, alikeTraces, 400, (t, events) => {
      t.deepEqual(
        [...play(events, [detector], { filters: ['span'] })],
        [...play(events, [detector])],
      );
    }));
}

test('a sweep is one check, and so is the same write to objects alike', (t) => {
  const sweep = Array.from({ length: ARRAY_LENGTH }, (_, target) => ({
    op: 'writeElement',
    thread: 0,
    target,
    site: 0,
  }));
  const writes = Array.from({ length: OBJECTS }, (_, object) => ({
    op: 'write',
    thread: 0,
    target: 0,
    object,
    site: 1,
  }));
  t.is(play([...sweep, ...writes], [fastTrack]).checks, ARRAY_LENGTH + OBJECTS);
  t.is(play([...sweep, ...writes], [fastTrack], { filters: ['span'] }).checks, 2);
});

test('a read covers no later write', (t) => {
  const events = parseTrace('0 fork 1; 1 read 0; 0 read 0; 0 read 0; 0 write 0; 0 read 0');
  const races = play(events, [fastTrack], { filters: ['redundant'] });
  t.deepEqual(
    races.map(({ pair }) => pair),
    [[1, 4]],
  );
  t.is(races.checks, 3);
});

test('a write that is repeated after a release still reaches a happens-before detector', (t) => {
  const events = parseTrace(`0 fork 1 9; 0 write 0 1; 0 acquire 0 9; 0 release 0 9; 0 write 0 1
    1 acquire 0 9; 1 write 0 2`);
  const races = play(events, [fastTrack, hybrid], { filters: ['redundant'] });
  t.deepEqual(
    races.map(({ detector, pair }) => [detector, pair]),
    [
      ['fasttrack', [1, 2]],
      ['hybrid', [1, 2]],
    ],
  );
});

test('TREE keeps from a lockset detector what repeats under the same locks with no message', (t) => {
  let seen = 0;
  const counting = {
    ...hybrid,
    create: (context) => Object.assign(hybrid.create(context), { write: () => seen++ }),
  };
  const round = '0 acquire 0 9; 0 write 0 1; 0 release 0 9;';
  const otherLock = '0 acquire 1 9; 0 write 0 1; 0 release 1 9;';
  play(
    parseTrace(`${round.repeat(5)} ${otherLock} ${round} 0 volatileWrite 0 9; ${round}`),
    [counting],
    { filters: ['redundant'] },
  );
  t.is(seen, 3);
});

test('redundant changes no variable that hybrid reports', (t) =>
  assertProperty(t, traces, 1000, (t, events) => {
    const fromFewSites = events.map((event) => ({ ...event, site: Number(event.op === 'write') }));
    const racy = (filters) =>
      [...new Set(play(fromFewSites, [hybrid], { filters }).map(({ index }) => index))].sort();
    t.deepEqual(racy(['redundant']), racy([]));
  }));

/**
 * Object 0 is global, and each other object belongs to the first thread that wants a new one. A
 * thread accesses only what it has made, or has read from a field.
 */
const heapTraces = fc.tuple(traces, numbers).map(([events, stream]) => {
  const draw = drawing(stream);
  const known = [];
  const stored = new Map();
  let made = 1;
  return events.map((event) => {
    if (!isAccess(event)) return event;
    const own = (known[event.thread] ??= [0]);
    if (made < OBJECTS && draw(3) === 0) own.push(made++);
    const [object, target] = [own[draw(own.length)], event.target % 2];
    if (event.op === 'read') own.push(stored.get(`${object}.${target}`) ?? 0);
    else stored.set(`${object}.${target}`, own[draw(own.length)]);
    return {
      ...event,
      object,
      target,
      stores: event.op === 'write' ? stored.get(`${object}.${target}`) : undefined,
    };
  });
});

test('escape keeps a race whenever there is one, and invents none', async (t) => {
  let skipped = 0;
  await assertProperty(t, heapTraces, 2500, (t, events) => {
    const racy = racyVariables(events, racingPairs(events));
    const races = play(events, [fastTrack], { filters: ['escape'] });
    const kept = racyVariables(
      events,
      races.map(({ pair }) => pair),
    );
    skipped += events.filter(isAccess).length - races.checks;
    t.is(kept.length > 0, racy.length > 0);
    t.true(kept.every((variable) => racy.includes(variable)));
  });
  t.true(skipped > 1000);
});
