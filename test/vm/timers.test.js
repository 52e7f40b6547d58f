import test from 'ava';
import fc from 'fast-check';
import { Timers } from '../../dist/vm/threads/timers.js';

test('timers come due by deadline and then by age, whichever are cancelled', (t) => {
  const waits = fc.array(
    fc.record({ deadline: fc.nat(20), system: fc.boolean(), cancelled: fc.boolean() }),
    { size: 'medium' },
  );
  fc.assert(
    fc.property(waits, (generated) => {
      const threads = generated.map((wait, id) => ({ ...wait, id }));
      const timers = new Timers();
      for (const thread of threads) timers.add(thread);
      for (const thread of threads) if (thread.cancelled) timers.remove(thread);
      const kept = threads.filter(({ cancelled }) => !cancelled);
      t.is(timers.programCount, kept.filter(({ system }) => !system).length);
      const due = [];
      for (; timers.next !== undefined; timers.remove(timers.next)) due.push(timers.next);
      t.deepEqual(
        due,
        kept.toSorted((a, b) => a.deadline - b.deadline),
      );
    }),
  );
});
