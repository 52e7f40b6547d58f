/** The object that a race is on, as its user sees it. Races on one such object are one bug. */
import type { DataRace, Diagnosis, Finding, StackFrame } from '../../detectors/findings.js';
import { blamedFrame } from '../wording/findings.js';
import { classOf, isInOwnCode, libraryCall } from './attribution.js';
import { isOwnFrame } from './own-code.js';

export interface SharedObject {
  /** The same for all races on the object. */
  readonly key: string;
  readonly type: string;
  /** The races are inside a library, whose code the user cannot change. */
  readonly isLibrarys: boolean;
}

/** For each access, the classes of the library's objects that it goes through, innermost first. */
function receiversOf(race: DataRace): string[][] {
  const { receivers = [] } = race.surroundings ?? {};
  return race.accesses.map((access) => {
    const classes = (libraryCall(access, race) ?? []).map((frame) => frame.class);
    return classes.filter((name) => receivers.includes(name));
  });
}

/** The outermost object that both calls go through, since that is the one that the user holds. */
function libraryObjectOf(race: DataRace): SharedObject | undefined {
  const [earlier, later] = receiversOf(race);
  const type = later.findLast((name) => earlier.includes(name)) ?? later.at(-1) ?? earlier.at(-1);
  return type === undefined ? undefined : { key: type, type, isLibrarys: true };
}

/** What one call of a constructor has made, and only that class's code uses, is part of its object. */
function constructedObjectOf(race: DataRace): SharedObject | undefined {
  const [maker, ...callers] = (race.allocatedAt ?? []).filter(({ jdk }) => !jdk);
  if (maker?.method !== '<init>') return undefined;
  if (race.accesses.some(({ stack }) => blamedFrame(stack)?.class !== maker.class))
    return undefined;
  return { key: JSON.stringify([maker.class, callers]), type: maker.class, isLibrarys: false };
}

function sharedObjectOf(finding: Finding): SharedObject | undefined {
  if (!('accesses' in finding) || finding.own !== true) return undefined;
  if (!isInOwnCode(finding)) return libraryObjectOf(finding);
  if (finding.whole === undefined) return constructedObjectOf(finding);
  return { key: finding.whole.id, type: finding.whole.type, isLibrarys: false };
}

/** Takes findings in the order found. What a library's shared object has made counts as its part. */
export class ObjectGrouping {
  private readonly libraryObjects: SharedObject[] = [];

  objectOf(finding: Finding): SharedObject | undefined {
    const object = sharedObjectOf(finding);
    if (!object?.isLibrarys) return object;
    const passed = receiversOf(finding as DataRace).flat();
    const known = this.libraryObjects.find(({ type }) => passed.includes(type));
    if (known === undefined) this.libraryObjects.push(object);
    return known ?? object;
  }
}

/** The user's static field that leads to the variable, as `Owner.field`. */
export function sharingField(race: DataRace): string | undefined {
  const { staticRoot, staticRootJar } = race.surroundings ?? {};
  if (staticRoot === undefined) return undefined;
  const ownFrames = race.accesses
    .flatMap(({ stack }) => stack)
    .filter((frame) => isOwnFrame(frame, race));
  return ownFrames.some(({ jar }) => jar === staticRootJar) ? staticRoot : undefined;
}

/** The user's lines that call into the object. */
export function callersOf(race: DataRace, { type }: SharedObject): StackFrame[] {
  const isInside = (frame: StackFrame): boolean =>
    frame.class === type || frame.class === classOf(race.variable);
  return race.accesses.flatMap(({ stack }) => {
    const outside = stack.slice(stack.findLastIndex(isInside) + 1);
    const caller = outside.find((frame) => isOwnFrame(frame, race));
    return stack.some(isInside) && caller ? [caller] : [];
  });
}

export function objectAdvice({ type }: SharedObject): Diagnosis {
  const name = type.replace(/^.*[.$](?=\D)/, '');
  return {
    pattern: 'not-thread-safe',
    cause: `Two threads use one ${type}, and nothing orders their use of its state.`,
    fix: `Give each thread its own ${name}, or guard every use of it with a lock of its own.`,
  };
}

/** What to tell the user. The diagnosis of a variable inside a library's object is for its author. */
export function adviceFor(finding: Finding): Diagnosis | undefined {
  const object = sharedObjectOf(finding);
  return object?.isLibrarys ? objectAdvice(object) : finding.diagnosis;
}
