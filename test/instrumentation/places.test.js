import test from 'ava';
import { Role } from '../../dist/instrumentation/events/mode.js';
import { PlaceTree } from '../../dist/instrumentation/events/place.js';

const [MAIN, LEFT, RIGHT, READ] = ['main', 'left', 'right', 'read'].map((name, slot) => {
  return { name, slot, role: Role.Application };
});

/** The place of a read, at the end of a way down a binary tree that the number's bits spell. */
function readAt(tree, way, depth) {
  let place = tree.root.child(MAIN);
  for (let bit = 0; bit < depth; bit++) place = place.child((way >> bit) & 1 ? RIGHT : LEFT);
  return place.child(READ);
}

const namesOf = (place) => [...place.sites()].map(({ name }) => name);

test('a shadow keeps whole stacks, until a program has had millions', (t) => {
  const tree = new PlaceTree();
  const early = readAt(tree, 5, 30);
  t.is(early.abridged, early);
  for (let way = 0; !tree.foldsRecursion; way++) readAt(tree, way, 30);

  const places = Array.from({ length: 1000 }, (_, way) => readAt(tree, way * 7919, 30));
  t.true(places.every(({ depth }) => depth === 32));
  t.true(new Set(places.map(({ abridged }) => abridged)).size <= 4);
  t.deepEqual(namesOf(readAt(tree, 1 << 29, 30).abridged), ['read', 'right', 'left', 'main']);
  const shallow = readAt(tree, 0, 5);
  t.is(shallow.abridged, shallow);
});
