/** What is known of a racy variable when its diagnosis is made. */
import type { AccessKind, Race, RaceSide } from '../../instrumentation/events/detector.js';
import { realLocks } from '../../instrumentation/events/held-locks.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import type {
  AccessShape,
  Inspector,
  VariableType,
  WriteShape,
} from '../../instrumentation/events/inspector.js';
import type { Describer } from '../describer.js';
import type { Stack } from '../findings.js';

export interface HeldLockEvidence {
  readonly lock: Holder;
  readonly name: string;
  readonly isShared: boolean;
}

export interface SideEvidence {
  readonly kind: AccessKind;
  readonly thread: string;
  readonly locks: readonly HeldLockEvidence[];
  readonly stack: Stack;
  /** Undefined where the JDK made the access, and where there is no bytecode to look at. */
  readonly shape: AccessShape | undefined;
}

/** The earlier access comes first. */
export type PairEvidence = readonly [SideEvidence, SideEvidence];

export interface Evidence {
  readonly variable: string;
  readonly form: 'field' | 'element' | 'jdk-object';
  readonly type: VariableType | undefined;
  readonly refersToImmutable: boolean | undefined;
  /** One for each pair of instructions that raced. The report leads with the first. */
  readonly pairs: readonly PairEvidence[];
  /** The racy reference through which the variable's object reached the reader, if that is all. */
  readonly leakedThrough: string | undefined;
  /** Whether another variable is `leakedThrough` this one. */
  readonly leaksOthers: boolean;
}

function sideEvidence(side: RaceSide, describer: Describer, inspector?: Inspector): SideEvidence {
  const { place, locks } = side.access;
  const ownSite = place.applicationPlace === place ? place.site : null;
  const shape = ownSite === null ? undefined : inspector?.shapeOf(ownSite);
  return {
    kind: side.kind,
    thread: describer.thread(side.thread),
    locks: realLocks(locks).map(({ lock, mode }) => ({
      lock,
      name: describer.object(lock),
      isShared: mode === 'shared',
    })),
    stack: describer.stack(place),
    shape: shape?.kind === side.kind ? shape : undefined,
  };
}

export function pairEvidence({ earlier, later }: Race, describer: Describer): PairEvidence {
  const { inspector } = describer;
  return [sideEvidence(earlier, describer, inspector), sideEvidence(later, describer, inspector)];
}

export function sidesOf({ pairs }: Evidence, kind: AccessKind): SideEvidence[] {
  return pairs.flat().filter((side) => side.kind === kind);
}

/** Undefined unless the shape of every racing write is known. */
export function writeShapesOf(evidence: Evidence): WriteShape[] | undefined {
  const shapes = sidesOf(evidence, 'write').map(({ shape }) => shape);
  return shapes.every((shape) => shape?.kind === 'write') ? shapes : undefined;
}
