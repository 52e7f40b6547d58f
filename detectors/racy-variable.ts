/** What a race is reported on: a field, or the allocation site of an array or a JDK object. */
import { allocationPath } from '../instrumentation/events/allocation.js';
import type { Race } from '../instrumentation/events/detector.js';
import { Edition } from '../instrumentation/events/edition.js';
import type { FieldInfo, Holder } from '../instrumentation/events/holder.js';
import type { Allocation, Inspector } from '../instrumentation/events/inspector.js';
import { outermostOwner } from '../instrumentation/policy/ownership.js';
import type { Site } from '../instrumentation/events/place.js';
import { type Describer, findingId } from './describer.js';
import type { DataRace } from './findings.js';

export interface RacyVariable {
  readonly name: string;
  /** The application's field. Null for an array, a JDK object, and an object as a whole. */
  readonly field: FieldInfo | null;
  /** The array or JDK object. */
  readonly object: Holder | null;
  /** With the name, this tells variables apart, other than those that one helper has made. */
  readonly key: FieldInfo | Site | null;
}

export function variableOf({ kind, holder, index }: Race): RacyVariable {
  const field = holder.fieldAt(index);
  if (field !== null && !field.jdk) {
    if (kind === 'object-race')
      return { name: holder.typeName(), field: null, object: null, key: null };
    return { name: field.qualifiedName, field, object: null, key: field };
  }
  const outermost = outermostOwner(holder);
  const object = outermost.isArray() ? holder : outermost;
  const name = object.isArray() ? object.typeName() : object.jdkTypeName();
  return { name, field: null, object, key: object.origin.blamed.site };
}

/** The field that gets the object where it is made, or else that from which a racing access has it. */
export function holdingField(object: Holder, race: Race, inspector: Inspector): string | undefined {
  const used = [race.earlier, race.later].flatMap(
    ({ access }) => access.place.applicationPlace?.site ?? [],
  );
  const fields = [
    ...allocationPath(object.origin, inspector).map((site) =>
      inspector.fieldHolding(object, site, 'made'),
    ),
    ...used.map((site) => inspector.fieldHolding(object, site, 'used')),
  ];
  return fields.find((field) => field !== undefined);
}

export type Identity = Pick<DataRace, 'id' | 'formerId' | 'allocatedFor'>;

/** The id of the first edition. Objects from one helper share it, and may those from one method. */
function firstIdOf({ name, field, object }: RacyVariable, describer: Describer): string {
  if (field !== null) return findingId('data-race', describer.stableFieldName(field), '');
  return findingId('data-race', name, object === null ? '' : describer.stablePlace(object.origin));
}

/** Baselines hold these ids: a change here makes every known finding new. */
export function identityOf(variable: RacyVariable, describer: Describer): Identity {
  const { name, object } = variable;
  const { inspector, edition } = describer;
  const formerId = firstIdOf(variable, describer);
  if (!object || !inspector || edition === Edition.First) return { id: formerId };
  const path = allocationPath(object.origin, inspector);
  if (path.length === 0) return { id: formerId };
  const steps = path.map((site) => ({ site, ...(inspector.allocationAt(site) as Allocation) }));
  const isPlainNew = path.length === 1 && ['', name].includes(steps[0].maker);
  if (isPlainNew) return { id: formerId, formerId };
  const names = steps.map(({ site, position, maker }) => {
    return `${inspector.stableClassName(site)} ${position} ${maker}`;
  });
  const user = path.slice(1).findLast(({ hidden }) => !hidden);
  return {
    id: findingId('data-race', name, ...names),
    formerId,
    ...(user && { allocatedFor: user.frame() }),
  };
}
