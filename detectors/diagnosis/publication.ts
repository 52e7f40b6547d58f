/** Recognizes a race that exists only because its object was handed over by another race. */
import type { Race, RaceSide } from '../../instrumentation/events/detector.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Inspector } from '../../instrumentation/events/inspector.js';
import type { Place, Site } from '../../instrumentation/events/place.js';

/** How much of the published object's graph is searched, nearest first. */
const MAX_OBJECTS = 1000;

function reaches(root: Holder, wanted: Holder): boolean {
  const reached = new Set([root]);
  for (const holder of reached) {
    if (holder === wanted) return true;
    for (const referent of holder.references()) {
      if (reached.size < MAX_OBJECTS) reached.add(referent);
    }
  }
  return false;
}

/** Within an epoch, the order is that of the code in the method where the two stacks part. */
function comesBefore(first: RaceSide, second: RaceSide, inspector: Inspector): boolean {
  if (first.epoch !== second.epoch) return first.epoch < second.epoch;
  const outermostFirst = (place: Place): Site[] => [...place.sites()].reverse();
  const [a, b] = [outermostFirst(first.access.place), outermostFirst(second.access.place)];
  const parting = a.findIndex((site, depth) => site !== b[depth]);
  return parting >= 0 && parting < b.length && inspector.precedes(a[parting], b[parting]);
}

/**
 * Whether `race` is between a write that prepared an object and a read by the thread that then got
 * the object through `reference`. Ordering the reference would order the two as well.
 */
export function isLeakedBy(race: Race, reference: Race, inspector: Inspector): boolean {
  const { earlier, later } = race;
  if (earlier.kind !== 'write' || later.kind !== 'read') return false;
  const sides = [reference.earlier, reference.later];
  const store = sides.find(({ kind, thread }) => kind === 'write' && thread === earlier.thread);
  const isLoaded = sides.some(({ kind, thread }) => kind === 'read' && thread === later.thread);
  if (store === undefined || !isLoaded) return false;
  const published = inspector.referentOf(reference.holder, reference.index);
  if (published === null || !comesBefore(earlier, store, inspector)) return false;
  return reaches(published, race.holder);
}
