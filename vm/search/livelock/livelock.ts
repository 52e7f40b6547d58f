/** Threads that can run for ever, and get nowhere. */
import type { Place } from '../../../instrumentation/events/place.js';
import type { StuckThreadRecord } from '../../../instrumentation/events/stuck-thread.js';
import type { MethodSite } from '../../code/method-site.js';
import type { ProgramEnd } from '../../run-program.js';
import { describeHalt } from '../../threads/halt.js';
import type { JavaThread } from '../../threads/java-thread.js';

/** Outermost first. */
function stackOf(place: Place): Place[] {
  const stack = [];
  for (let each = place; each.parent !== null; each = each.parent) stack.push(each);
  return stack.reverse();
}

function pcOf({ site }: Place): number {
  return (site as Partial<MethodSite>).pc ?? 0;
}

/** The first stop of the loop, in the innermost frame that it never leaves. It is the same in every schedule. */
function headOfLoop(stops: ReadonlySet<Place>): Place {
  const stacks = [...stops].map(stackOf);
  const [first] = stacks;
  const depth = first.findIndex(({ site }, at) =>
    stacks.some((each) => each.at(at)?.site !== site),
  );
  if (depth < 0) return first[first.length - 1];
  return stacks
    .flatMap((each) => each.at(depth) ?? [])
    .reduce((a, b) => (pcOf(b) < pcOf(a) ? b : a));
}

/** Thrown through the run loop. */
export class Livelock {
  /** `loops` has the places at which each spinning thread has stopped on its way round. */
  constructor(private readonly loops: ReadonlyMap<JavaThread, ReadonlySet<Place>>) {}

  get spinners(): JavaThread[] {
    return [...this.loops.keys()].sort((a, b) => a.id - b.id);
  }

  /** The spinning threads, and those of `others` that take part by waiting. */
  describe(others: Iterable<JavaThread>): StuckThreadRecord[] {
    const spinning = this.spinners.map((thread): StuckThreadRecord => {
      const place = headOfLoop(this.loops.get(thread) as Set<Place>);
      return { thread, place, kind: 'spin', target: null, heldBy: null };
    });
    const waiting = [...others].filter((each) => each.wait !== null && !this.loops.has(each));
    const halted = describeHalt(waiting).filter(
      ({ thread }) => !this.loops.has(thread as JavaThread),
    );
    return [...spinning, ...halted];
  }
}

/** A livelock ends a run as a deadlock does. Its report may list the `bystanders` too. */
export function unlessLivelocked(
  run: () => ProgramEnd,
  bystanders: () => Iterable<JavaThread>,
): ProgramEnd {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof Livelock)) throw error;
    return { outcome: 'deadlock', threads: error.describe(bystanders()) };
  }
}
