/** What is known of a racy variable when its diagnosis is made. */
import type { AccessKind, Race, RaceSide } from '../../instrumentation/events/detector.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import type {
  AccessShape,
  VariableType,
  WriteShape,
} from '../../instrumentation/events/inspector.js';
import { SYNCHRONIZED_WRAPPER } from '../../instrumentation/policy/lock-or-message.js';
import { outermostOwner } from '../../instrumentation/policy/ownership.js';
import type { Describer } from '../describer.js';
import type { Stack } from '../findings.js';
import { type NamedLock, namedLocks } from '../taken-locks.js';

export interface HeldLockEvidence {
  readonly lock: Holder;
  readonly name: string;
  readonly isShared: boolean;
  /** It is a synchronized collection, which its users are meant to lock too. */
  readonly isCollection: boolean;
  /** It has to do with the variable, and other threads can safely take it. */
  readonly isGuard: boolean;
  /** It has to do with the variable, but is held while its thread waits for others. */
  readonly isUnusable: boolean;
}

export interface SideEvidence {
  readonly kind: AccessKind;
  readonly thread: string;
  readonly locks: readonly HeldLockEvidence[];
  /** From the method whose `shape` it has: for an accessor, that is its caller. */
  readonly stack: Stack;
  /** Undefined where the JDK made the access, and where there is no bytecode to look at. */
  readonly shape: AccessShape | undefined;
  /** Shortly before, its thread started the other one, or released what that one has acquired. */
  readonly hasJustReleasedOther: boolean;
}

/** The earlier access comes first. */
export type PairEvidence = readonly [SideEvidence, SideEvidence];

export interface Evidence {
  /** In words: a field, "an element of" one, or "the" and the class of a JDK object in no field. */
  readonly variable: string;
  /** Of an array or a JDK object. */
  readonly className: string;
  readonly form: 'field' | 'element' | 'jdk-object';
  readonly type: VariableType | undefined;
  readonly refersToImmutable: boolean | undefined;
  readonly refersToFinalsOnly: boolean | undefined;
  /** One for each pair of instructions that raced. The report leads with the first. */
  readonly pairs: readonly PairEvidence[];
  /** The racy reference through which the variable's object reached the reader, if that is all. */
  readonly leakedThrough: string | undefined;
  /** Whether another variable is `leakedThrough` this one. */
  readonly leaksOthers: boolean;
}

const LEGACY_COLLECTION = /^java\.util\.(?:Vector|Stack|Hashtable)@/;

function lockEvidence(
  { held, object, name, acquisition }: NamedLock,
  race: Race,
): HeldLockEvidence {
  const isRacingObject = held.lock === outermostOwner(race.holder);
  const isInJdkObject = race.holder.fieldAt(race.index)?.jdk ?? race.holder.owner !== null;
  const isCollection =
    isInJdkObject &&
    (object.startsWith(SYNCHRONIZED_WRAPPER) || (isRacingObject && LEGACY_COLLECTION.test(object)));
  const isByJdk = acquisition?.takenAt.jdk ?? false;
  const isRelated =
    acquisition === undefined ||
    isCollection ||
    acquisition?.isNear === true ||
    (isRacingObject && !isByJdk);
  const spansWait = acquisition?.spansWait ?? false;
  return {
    lock: held.lock,
    name,
    isShared: held.mode === 'shared',
    isCollection,
    isGuard: isRelated && !spansWait,
    isUnusable: isRelated && spansWait,
  };
}

function sideEvidence(side: RaceSide, race: Race, describer: Describer): SideEvidence {
  const { access, kind, thread, epoch } = side;
  const places = [describer.beyondAccessors(access.place, 'all'), access.place];
  const shapes = places.map(({ site, applicationPlace }, at) => {
    return site && applicationPlace === places[at] ? describer.inspector?.shapeOf(site) : undefined;
  });
  const known = shapes.findIndex((shape) => shape?.kind === kind);
  const other = side === race.earlier ? race.later : race.earlier;
  return {
    kind,
    thread: describer.thread(thread),
    locks: namedLocks(access, describer).map((lock) => lockEvidence(lock, race)),
    stack: describer.stack(places[known] ?? access.place),
    shape: shapes[known],
    hasJustReleasedOther: thread.history.handsOverTo(other.thread, epoch),
  };
}

export function pairEvidence(race: Race, describer: Describer): PairEvidence {
  return [sideEvidence(race.earlier, race, describer), sideEvidence(race.later, race, describer)];
}

export function accessText({ kind, thread }: SideEvidence): string {
  return `${kind} by "${thread}"`;
}

export function sidesOf({ pairs }: Evidence, kind: AccessKind): SideEvidence[] {
  return pairs.flat().filter((side) => side.kind === kind);
}

/** Undefined unless the shape of every racing write is known. */
export function writeShapesOf(evidence: Evidence): WriteShape[] | undefined {
  const shapes = sidesOf(evidence, 'write').map(({ shape }) => shape);
  return shapes.every((shape) => shape?.kind === 'write') ? shapes : undefined;
}

/** Whether no thread that reads it was seen to write it, or has code that would. */
export function readersOnlyRead(evidence: Evidence): boolean {
  const writers = new Set(sidesOf(evidence, 'write').map(({ thread }) => thread));
  const readers = sidesOf(evidence, 'read');
  const onlyReads = ({ thread, shape }: SideEvidence): boolean =>
    !writers.has(thread) && !(shape?.kind === 'read' && (shape.updates || shape.guardsWrite));
  return readers.length > 0 && readers.every(onlyReads);
}

/** JLS 17.5 rules it out for an object whose fields are all final. */
export function canBeHalfBuilt({ refersToFinalsOnly, leaksOthers }: Evidence): boolean {
  return refersToFinalsOnly === undefined ? leaksOthers : !refersToFinalsOnly;
}
