// `predict` on traces, with no VM.
import test from 'ava';
import { Predict, PREDICT_DEFINITION } from '../../dist/detectors/predict/predict.js';
import { Solver } from '../../dist/detectors/predict/solver.js';
import { Listeners } from '../../dist/instrumentation/events/listener.js';
import { FUZZING } from '../support/fuzzing.js';
import { lockingTraces, predictablePairs } from '../support/reorderings.js';
import { assertProperty, parseTrace, play, racyVariables } from '../support/traces.js';

const solver = new Solver();
test.after.always(() => solver.close());

async function predicted(events, options) {
  const listeners = new Listeners();
  let predict;
  const create = (context) =>
    listeners.add((predict = new Predict(context, { isProven: () => false, ...options })));
  play(events, [{ ...PREDICT_DEFINITION, create }], { listeners });
  const { witnesses, counts } = await predict.conclude(() => false, solver);
  const positions = ({ race }) =>
    [race.earlier, race.later].map((side) => side.access.place.site.slot);
  return { pairs: witnesses.map(positions), witnesses, ...counts };
}

function assertSound(t, pairs, expected) {
  t.deepEqual(
    pairs.filter((pair) => !expected.some((each) => each.join() === pair.join())),
    [],
  );
}

async function comparesWithEveryReordering(t, options, isLoose) {
  let queries = 0;
  await assertProperty(t, lockingTraces, 2 * FUZZING.numRuns, async (t, events) => {
    const { pairs, undecided, solverQueries } = await predicted(events, options);
    const expected = predictablePairs(events, isLoose);
    assertSound(t, pairs, expected);
    t.deepEqual(racyVariables(events, pairs), racyVariables(events, expected));
    t.is(undecided, 0);
    queries += solverQueries;
  });
  t.true(queries > 20, 'the cheap filters must leave the solver something to decide');
}

test.serial('it finds the racy variables of all feasible reorderings, and no other pair', (t) =>
  comparesWithEveryReordering(t),
);

test.serial('it does so too when the reads of a variable are loose', async (t) => {
  const isLoose = ({ action, target }) => action === 'read' && target.index === 0;
  // Every access has the same caller here, so a write may take its value from any loose read.
  await assertProperty(t, lockingTraces, FUZZING.numRuns, async (t, events) => {
    const { pairs } = await predicted(events, { isLoose });
    const loosest = predictablePairs(events, ({ op, target }) => op === 'read' && target === 0);
    assertSound(t, pairs, loosest);
    const found = racyVariables(events, pairs);
    t.true(racyVariables(events, predictablePairs(events)).every((each) => found.includes(each)));
  });
});

test.serial('windows that cut through critical sections raise no false alarm', (t) =>
  assertProperty(t, lockingTraces, FUZZING.numRuns, async (t, events) => {
    assertSound(t, (await predicted(events, { windowSteps: 10 })).pairs, predictablePairs(events));
  }),
);

const FIGURE_4 = parseTrace(`0 fork 1; 0 write 1; 0 acquire 0; 0 read 0; 0 write 0; 0 release 0
  1 acquire 0; 1 read 0; 1 write 0; 1 release 0; 1 read 1`);

test.serial('a shared counter hides a race from the strict rule only', async (t) => {
  t.deepEqual((await predicted(FIGURE_4)).pairs, []);
  const { pairs, solverQueries } = await predicted(FIGURE_4, {
    isLoose: (step) => step.action === 'read',
  });
  t.deepEqual({ pairs, solverQueries }, { pairs: [[1, 10]], solverQueries: 0 });
});

test.serial("the solver's witness takes a lock in the other order", async (t) => {
  const events = parseTrace(
    '0 fork 1; 0 acquire 0; 0 write 0; 0 release 0; 1 acquire 0; 1 release 0; 1 read 0',
  );
  const { pairs, witnesses, solverQueries } = await predicted(events);
  t.deepEqual({ pairs, solverQueries }, { pairs: [[2, 6]], solverQueries: 1 });
  const legs = witnesses[0].schedule().map(({ thread, progress }) => `${thread.id}:${progress}`);
  t.deepEqual(legs.slice(-2), ['2:2', '1:2']);
});

test.serial('a query that runs out of time is undecided', async (t) => {
  const pigeons = Array.from({ length: 14 }, (_, at) => `o${at}`);
  const inHoles = pigeons.map(
    (each) => `(declare-const ${each} Int)(assert (and (> ${each} 0) (< ${each} 14)))`,
  );
  const apart = pigeons.flatMap((a, at) =>
    pigeons.slice(0, at).map((b) => `(assert (or (< ${a} ${b}) (< ${b} ${a})))`),
  );
  t.is(await solver.solve([...inHoles, ...apart].join(''), pigeons, 50), 'undecided');
});
