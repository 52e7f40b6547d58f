// Generated traces, a way to play them into a pipeline, and happens-before from its definition.
import fc from 'fast-check';
import { Epochs } from '../../dist/instrumentation/epochs.js';
import { HolderNotes, SyncVariable } from '../../dist/instrumentation/holder.js';
import { Role } from '../../dist/instrumentation/mode.js';
import { Pipeline } from '../../dist/instrumentation/pipeline.js';
import { PlaceTree } from '../../dist/instrumentation/place.js';
import { NO_CELLS } from '../../dist/instrumentation/shadow.js';
import { ThreadRecord } from '../../dist/instrumentation/thread-record.js';

const VARIABLES = 4;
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

function conflict(a, b) {
  const kinds = [a.op, b.op];
  return (
    a.target === b.target &&
    kinds.includes('write') &&
    kinds.every((op) => op === 'read' || op === 'write')
  );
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

function newHolder(origin) {
  return {
    origin,
    owner: null,
    header: null,
    cells: NO_CELLS,
    variableCount: () => VARIABLES,
    notes() {
      return (this.header ??= new HolderNotes());
    },
  };
}

/** Returns the races as pairs of positions in the trace, which are read back from their stacks. */
export function play(events, detectors, { firstEpoch, ...options } = {}) {
  const races = [];
  const position = ({ access }) => access.place.site.slot;
  const onRace = ({ detector, earlier, later }) =>
    races.push({ detector, pair: [position(earlier), position(later)] });
  const pipeline = new Pipeline({ detectors, onRace, epochs: new Epochs(firstEpoch), ...options });
  const { sync } = pipeline;
  const { root } = new PlaceTree();
  const [plain, volatile] = [newHolder(root), newHolder(root)];
  const locks = [0, 1].map(() => new SyncVariable('monitor', newHolder(root)));
  const threads = [new ThreadRecord()];
  sync.fork(null, threads[0], null);
  events.forEach(({ op, thread: number, target }, slot) => {
    const thread = threads[number];
    const place = root.child({ role: Role.Application, slot });
    const actions = {
      read: () => pipeline.readField(thread, plain, target, place),
      write: () => pipeline.writeField(thread, plain, target, place),
      acquire: () => sync.acquire(thread, locks[target]),
      release: () => sync.release(thread, locks[target]),
      volatileRead: () => sync.volatileRead(thread, volatile, target, place.mode),
      volatileWrite: () => sync.volatileWrite(thread, volatile, target, place.mode),
      fork: () => sync.fork(thread, (threads[target] = new ThreadRecord()), place),
      join: () => sync.join(thread, threads[target]),
    };
    actions[op]();
  });
  return races;
}

export function racyVariables(events, pairs) {
  return [...new Set(pairs.map(([earlier]) => events[earlier].target))].sort();
}
