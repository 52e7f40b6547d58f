/** What a race is reported on: a field, or the allocation site of an array or a JDK object. */
import type { Race } from '../instrumentation/events/detector.js';
import type { FieldInfo, Holder } from '../instrumentation/events/holder.js';
import { outermostOwner } from '../instrumentation/policy/ownership.js';
import type { Site } from '../instrumentation/events/place.js';
import { type Describer, findingId } from './describer.js';

export interface RacyVariable {
  readonly name: string;
  /** The application's field. Null for an array, a JDK object, and an object as a whole. */
  readonly field: FieldInfo | null;
  /** The array or JDK object. */
  readonly object: Holder | null;
  /** With the name, this tells one variable from another. */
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

/** Baselines hold these ids: a change here makes every known finding new. */
export function idOf({ name, field, object }: RacyVariable, describer: Describer): string {
  if (field !== null) return findingId('data-race', describer.stableFieldName(field), '');
  return findingId('data-race', name, object === null ? '' : describer.stablePlace(object.origin));
}
