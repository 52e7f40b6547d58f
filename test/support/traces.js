// Generated traces, a way to play them into a pipeline, and happens-before from its definition.
import fc from 'fast-check';
import { Epochs } from '../../dist/instrumentation/events/epochs.js';
import { HolderNotes, SyncVariable } from '../../dist/instrumentation/events/holder.js';
import { Role } from '../../dist/instrumentation/events/mode.js';
import { Pipeline } from '../../dist/instrumentation/pipeline.js';
import { PlaceTree } from '../../dist/instrumentation/events/place.js';
import { initialPages } from '../../dist/instrumentation/shadow/cells.js';
import { ThreadRecord } from '../../dist/instrumentation/events/thread-record.js';

const FRAME = { class: 'Test', method: 'run', file: null, line: null, jdk: false };
const VARIABLES = 4;
export const OBJECTS = 4;
export const ARRAY_LENGTH = 96;
const OPERATIONS = {
  read: 6,
  write: 3,
  lock: 8,
  volatileRead: 2,
  volatileWrite: 2,
  fork: 2,
  join: 1,
};

const choice = fc.record({
  operation: fc.oneof(
    ...Object.entries(OPERATIONS).map(([name, weight]) => ({
      arbitrary: fc.constant(name),
      weight,
    })),
  ),
  thread: fc.nat(11),
  target: fc.nat(11),
});

/** Turns free choices into a feasible trace: locks exclude, and only live threads act. */
function feasibleTrace(choices) {
  const live = [0];
  const ended = [];
  const owners = new Map();
  const events = [];
  for (const { operation, thread: pick, target } of choices) {
    const thread = live[pick % live.length];
    const emit = (op, on) => events.push({ op, thread, target: on });
    if (operation === 'lock') {
      const lock = target % 2;
      if (!owners.has(lock)) {
        owners.set(lock, thread);
        emit('acquire', lock);
      } else if (owners.get(lock) === thread) {
        owners.delete(lock);
        emit('release', lock);
      }
    } else if (operation === 'fork') {
      emit('fork', live.length + ended.length);
      live.push(live.length + ended.length);
    } else if (operation === 'join') {
      const all = [...live, ...ended];
      const other = all[target % all.length];
      if (other === thread || [...owners.values()].includes(other)) continue;
      if (live.includes(other)) ended.push(...live.splice(live.indexOf(other), 1));
      emit('join', other);
    } else {
      emit(operation, target % (operation.startsWith('volatile') ? 2 : VARIABLES));
    }
  }
  return events;
}

export const traces = fc.array(choice, { maxLength: 80, size: 'max' }).map(feasibleTrace);

function synchronizesWith(a, b) {
  if (a.op === 'fork') return b.thread === a.target || (b.op === 'join' && b.target === a.target);
  if (b.op === 'join') return a.thread === b.target;
  const pair = `${a.op} ${b.op}`;
  return (
    a.target === b.target && (pair === 'release acquire' || pair === 'volatileWrite volatileRead')
  );
}

function variableOf({ op, target, object = 0 }) {
  if (op === 'read' || op === 'write') return `${object}.${target}`;
  return op.endsWith('Element') ? `[${target}]` : undefined;
}

function conflict(a, b) {
  const writes = a.op.startsWith('write') || b.op.startsWith('write');
  return writes && variableOf(a) !== undefined && variableOf(a) === variableOf(b);
}

/** JLS 17.4.5: the pairs of positions that conflict, and that no chain of edges orders. */
export function racingPairs(events) {
  const before = [];
  const pairs = [];
  events.forEach((event, later) => {
    before[later] = new Set();
    for (let earlier = 0; earlier < later; earlier++) {
      if (events[earlier].thread !== event.thread && !synchronizesWith(events[earlier], event))
        continue;
      for (const position of [earlier, ...before[earlier]]) before[later].add(position);
    }
    for (let earlier = 0; earlier < later; earlier++) {
      if (conflict(events[earlier], event) && !before[later].has(earlier))
        pairs.push([earlier, later]);
    }
  });
  return pairs;
}

class TestHolder {
  owner = null;
  header = null;
  /** What it refers to. */
  targets = [];

  constructor(origin, cells) {
    Object.assign(this, { origin, cells, length: ARRAY_LENGTH, pages: initialPages(ARRAY_LENGTH) });
  }

  notes() {
    return (this.header ??= new HolderNotes());
  }

  fieldAt = (index) => `field ${index}`;
  typeName = () => 'Test';
  isArray = () => false;
  references = () => this.targets;
}

/**
 * Returns the races, each with a pair of positions in the trace that is read back from its stacks.
 * An event may name the `object` that it accesses, and the `site` that it shares with others.
 */
export function play(events, detectors, { firstEpoch, ...options } = {}) {
  const races = [];
  const position = ({ access }) => access.place.site.slot;
  const onRace = ({ kind, detector, index, earlier, later }) => {
    races.push({ kind, detector, index, pair: [position(earlier), position(later)] });
  };
  const pipeline = new Pipeline({ detectors, onRace, epochs: new Epochs(firstEpoch), ...options });
  const { sync, elements } = pipeline;
  const { root } = new PlaceTree();
  const untouched = pipeline.fields.untouchedCells(VARIABLES);
  const newHolder = () => new TestHolder(root, untouched);
  const [volatile, array, ...objects] = Array.from({ length: 2 + OBJECTS }, newHolder);
  array.isArray = () => true;
  const locks = Array.from({ length: 12 }, () => new SyncVariable('monitor', newHolder()));
  const threads = [new ThreadRecord()];
  const sites = [];
  objects[0].notes().escaped = true;
  sync.fork(null, threads[0], null);
  events.forEach((event, at) => {
    const { op, target, object = 0, site = at } = event;
    const thread = threads[event.thread];
    sites[site] ??= { role: Role.Application, slot: site, frame: () => FRAME };
    const place = root.child(sites[site]);
    if (event.thread !== events[at - 1]?.thread) pipeline.endSlice();
    const actions = {
      read: () => pipeline.accessField(thread, objects[object], target, false, place),
      write() {
        pipeline.accessField(thread, objects[object], target, true, place);
        if (event.stores === undefined) return;
        objects[object].targets.push(objects[event.stores]);
        pipeline.escape?.stored(objects[object], objects[event.stores]);
      },
      readElement: () => elements.access(thread, array, target, false, place),
      writeElement: () => elements.access(thread, array, target, true, place),
      acquire() {
        sync.acquire(thread, locks[target]);
        sync.locked(thread, locks[target].holder, 'monitor');
      },
      release() {
        sync.unlocked(thread, locks[target].holder, 'monitor');
        sync.release(thread, locks[target]);
      },
      volatileRead: () => sync.volatileRead(thread, volatile, target, place.mode),
      volatileWrite: () => sync.volatileWrite(thread, volatile, target, place.mode),
      fork: () => sync.fork(thread, (threads[target] = new ThreadRecord()), place),
      join: () => sync.join(thread, threads[target]),
    };
    actions[op]();
  });
  pipeline.finish();
  return Object.assign(races, { checks: pipeline.counts.checks });
}

/** Events from lines such as `1 write 0`: the thread, the operation and its target. */
export function parseTrace(text) {
  return text
    .split(/[;\n]/)
    .filter((line) => line.trim() !== '')
    .map((line) => line.trim().split(' '))
    .map(([thread, op, target, site]) => ({
      op,
      thread: +thread,
      target: +target,
      site: site && +site,
    }));
}

/** Runs a property whose assertions are ava's, on a fixed seed. */
export function assertProperty(t, arbitrary, numRuns, assertions) {
  const property = fc.asyncProperty(arbitrary, async (value) => {
    const attempt = await t.try(assertions, value);
    attempt.discard();
    if (!attempt.passed) throw attempt.errors[0];
  });
  return fc.assert(property, { seed: 1, numRuns }).then(() => t.pass());
}

export function racyVariables(events, pairs) {
  return [...new Set(pairs.map(([earlier]) => variableOf(events[earlier])))].sort();
}
