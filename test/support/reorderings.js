// Small generated traces, and their races in every feasible reordering, found by trying them all.
import fc from 'fast-check';

const access = fc.record({
  op: fc.oneof(
    { arbitrary: fc.constantFrom('read', 'write'), weight: 6 },
    fc.constantFrom('volatileRead', 'volatileWrite'),
  ),
  target: fc.nat(3),
});

function section(target, body) {
  return [{ op: 'acquire', target }, ...body.flat(), { op: 'release', target }];
}

const single = access.map((event) => [event]);
const inner = fc.array(single, { maxLength: 2 }).map((body) => section(1, body));
const outer = fc.array(fc.oneof(single, inner), { maxLength: 2 }).map((body) => section(0, body));
const program = fc.array(fc.oneof(single, inner, outer, outer), { minLength: 1, maxLength: 3 });

const isAccess = ({ op }) => op === 'read' || op === 'write';
const variableOf = ({ op, target }) => (op.startsWith('volatile') ? `volatile ${target}` : target);

/** `predict` merges a repeated access, and takes a volatile read and write in a row as one update. */
function isMerged(event, events) {
  const last = events.at(-1);
  if (event.op === 'volatileWrite')
    return last?.op === 'volatileRead' && last.thread === event.thread;
  if (!isAccess(event)) return false;
  const before = events.findLast((each) =>
    isAccess(each) ? each.target === event.target : each.thread === event.thread,
  );
  const covers = before && isAccess(before) && (event.op === 'read' || before.op === 'write');
  return covers && before.thread === event.thread;
}

/** The first thread starts the others and may join one. Runs are long, so that locks hide races. */
function interleave([programs, joins, picks]) {
  const rest = programs.map((each) => each.flat());
  rest[0].unshift(...programs.slice(1).map((_, at) => ({ op: 'fork', target: at + 1 })));
  if (joins) rest[0].push({ op: 'join', target: 1 }, { op: 'read', target: 0 });
  const events = [];
  const held = new Set();
  const canRun = (thread) => {
    const { op, target } = rest[thread][0] ?? {};
    if (op === undefined || rest[0].some((each) => each.op === 'fork' && each.target === thread))
      return false;
    return op === 'join' ? rest[target].length === 0 : op !== 'acquire' || !held.has(target);
  };
  for (let turn = 0, thread = 0; rest.some((_, each) => canRun(each)); turn++) {
    const ready = [...rest.keys()].filter(canRun);
    const pick = picks[turn % picks.length];
    if (!ready.includes(thread) || pick < ready.length) thread = ready[pick % ready.length];
    const event = { ...rest[thread].shift(), thread };
    if (event.op === 'acquire') held.add(event.target);
    if (event.op === 'release') held.delete(event.target);
    if (!isMerged(event, events)) events.push(event);
  }
  return events;
}

export const lockingTraces = fc
  .tuple(
    fc.array(program, { minLength: 2, maxLength: 3 }),
    fc.boolean(),
    fc.array(fc.noBias(fc.nat(15)), { minLength: 8, maxLength: 8 }),
  )
  .map(interleave);

/**
 * The pairs of positions that conflict and can be next in their threads at once, after any order of
 * events in which locks exclude, and each read that is not `loose` sees the write that it saw.
 */
export function predictablePairs(events, isLoose = () => false) {
  const isWrite = ({ op }) => op === 'write' || op === 'volatileWrite';
  const isRead = ({ op }) => op === 'read' || op === 'volatileRead';
  const lastWrite = (positions, read) =>
    positions.findLast((at) => isWrite(events[at]) && variableOf(events[at]) === variableOf(read));
  const all = [...events.keys()];
  const pairs = new Set();
  const seen = new Set();
  const visit = (done) => {
    const left = all.filter((at) => !done.includes(at));
    const state = `${left}|${left.map((at) => isRead(events[at]) && lastWrite(done, events[at]))}`;
    if (seen.has(state)) return;
    seen.add(state);
    const isUnstarted = (thread) =>
      left.some((at) => events[at].op === 'fork' && events[at].target === thread);
    const next = left.filter((at) => {
      const { thread } = events[at];
      return !isUnstarted(thread) && left.find((each) => events[each].thread === thread) === at;
    });
    for (const at of next) {
      const event = events[at];
      for (const other of next.filter(
        (each) => each > at && isAccess(event) && isAccess(events[each]),
      )) {
        if (event.target === events[other].target && [event, events[other]].some(isWrite))
          pairs.add(`${at},${other}`);
      }
      const count = (op) =>
        done.filter((each) => events[each].op === op && events[each].target === event.target)
          .length;
      if (event.op === 'acquire' && count('acquire') > count('release')) continue;
      if (event.op === 'join' && left.some((each) => events[each].thread === event.target))
        continue;
      if (
        isRead(event) &&
        !isLoose(event) &&
        lastWrite(done, event) !== lastWrite(all.slice(0, at), event)
      )
        continue;
      visit([...done, at]);
    }
  };
  visit([]);
  return [...pairs].map((pair) => pair.split(',').map(Number));
}
