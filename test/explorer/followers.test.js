import test from 'ava';
import { ExactFollower } from '../../dist/explorer/followers.js';

const FRAMEWORK = 'org.junit.Store';

function moveAt(id, className) {
  const site = { frame: () => ({ class: className, method: 'get', file: 'A.java', line: 1 }) };
  const thread = { id, name: () => `t${id}` };
  return { kind: 'run', thread, operation: { kind: 'read', place: { blamed: { site } } } };
}

/** Each thread reads in these classes in turn. Returns the reads outside the framework, in order. */
function follow(threads) {
  const follower = new ExactFollower(
    [
      [1, 2, FRAMEWORK],
      [1, 1, 'Cart'],
      [2, 1, 'Till'],
      [1, 1, 'Cart'],
      [1, 2, FRAMEWORK],
    ].map(([id, count, className]) => ['run', id, count, `read in ${className}.get`, 'A.java:1']),
  );
  const made = [];
  while (threads.flat().length > 0) {
    const moves = threads.flatMap(([next], at) => (next ? [moveAt(at + 1, next)] : []));
    made.push(threads[follower.choose(moves).thread.id - 1].shift());
  }
  return [made.filter((each) => each !== FRAMEWORK).join(' '), follower.whereDiverged()];
}

for (const count of [0, 1, 2, 5]) {
  test(`a replay keeps to its script if the framework makes ${count} moves for the 2 written`, (t) => {
    const own = Array(count).fill(FRAMEWORK);
    t.deepEqual(follow([[...own, 'Cart', 'Cart', ...own], ['Till']]), [
      'Cart Till Cart',
      undefined,
    ]);
  });
}

test("a replay diverges at another move of the program's own", (t) => {
  t.regex(follow([[FRAMEWORK, 'Till', 'Cart'], ['Till']])[1], /was to be read in Cart\.get/);
});
