/** Tells which races are on the fields and parts of one object. */
import type { Race } from '../instrumentation/events/detector.js';
import type { Holder } from '../instrumentation/events/holder.js';
import type { Place } from '../instrumentation/events/place.js';
import { outermostOwner } from '../instrumentation/policy/ownership.js';
import type { Whole } from './findings.js';
import type { RacyVariable } from './racy-variable.js';

/** A part is looked for among so many of the objects that are nearest to the whole. */
const MAX_PARTS = 200;

interface RacyObject {
  readonly holder: Holder;
  /** Of the first finding on it. */
  readonly id: string;
  /** The classes whose code was running on both sides of its first race. */
  readonly users: ReadonlySet<string>;
  /** The class that declares its racy field. An array or a JDK object has none. */
  readonly declaringClass: string | undefined;
  partOf: RacyObject | undefined;
}

function classesOn(place: Place): string[] {
  return [...place.sites()].map((site) => site.frame().class);
}

function usersOf({ earlier, later }: Race): Set<string> {
  const others = new Set(classesOn(earlier.access.place));
  return new Set(classesOn(later.access.place).filter((name) => others.has(name)));
}

function leadsTo(whole: Holder, part: Holder): boolean {
  const reached = new Set([whole]);
  for (const holder of reached) {
    if (reached.has(part) || reached.size > MAX_PARTS) break;
    for (const next of holder.references()) reached.add(next);
  }
  return reached.has(part);
}

function outermost(object: RacyObject): RacyObject {
  return object.partOf === undefined ? object : outermost(object.partOf);
}

/** A part is an object that the whole leads to, and that both threads used from the whole's code. */
function adoptIfPart(whole: RacyObject, part: RacyObject): void {
  if (part.partOf !== undefined || outermost(whole) === part) return;
  const isUsedByWhole = part.users.has(whole.declaringClass ?? '');
  if (isUsedByWhole && leadsTo(whole.holder, part.holder)) part.partOf = whole;
}

export class SharedObjects {
  private readonly byHolder = new Map<Holder, RacyObject>();
  private readonly byFinding = new Map<string, RacyObject>();

  /** Called at a finding's first race, while the heap still shows what is part of what. */
  add(id: string, { field, object }: RacyVariable, race: Race): void {
    const holder = object === null ? race.holder : outermostOwner(object);
    const isStatic = holder.typeName().endsWith('.class');
    if (isStatic) return;
    const declaringClass = field?.qualifiedName.replace(/\.[^.]*$/, '');
    const racy =
      this.byHolder.get(holder) ??
      this.link({ holder, id, users: usersOf(race), declaringClass, partOf: undefined });
    this.byFinding.set(id, racy);
  }

  /** Undefined for a static field, and for an array or a JDK object that is part of nothing. */
  wholeOf(findingId: string): Whole | undefined {
    const object = this.byFinding.get(findingId);
    const whole = object && outermost(object);
    if (whole?.declaringClass === undefined) return undefined;
    return { id: whole.id, type: whole.holder.typeName() };
  }

  private link(object: RacyObject): RacyObject {
    for (const other of this.byHolder.values()) {
      adoptIfPart(other, object);
      adoptIfPart(object, other);
    }
    this.byHolder.set(object.holder, object);
    return object;
  }
}
