/** Answers a report's questions as the recorded run's VM did, and has no answer to any others. */
import type { FieldInfo, Holder } from '../../events/holder.js';
import type {
  Accessor,
  AccessShape,
  Acquisition,
  Allocation,
  Listing,
  Surroundings,
  VariableType,
} from '../../events/inspector.js';
import type { LockInspector } from '../../events/lock-inspector.js';
import type { Access, Place, Site } from '../../events/place.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import { keyOf, type Question, subjectsOf } from '../answers.js';
import { type RecordedField, type RecordedObject, RecordedSite } from './recorded.js';

function numberOf(thing: Site | Holder): number {
  return (thing as RecordedSite | RecordedObject).number;
}

export class RecordedInspector implements LockInspector {
  readonly answers = new Map<string, unknown>();
  /** By place, since a place does not know its number. */
  readonly tests = new WeakMap<Place, string>();

  /** What the summary of the recorded run said of its threads and tests. Older traces have none. */
  get activity(): object | undefined {
    return this.answer('activity');
  }

  allocationAt(site: Site): Allocation | undefined {
    return this.answer('allocation', numberOf(site));
  }

  shapeOf(site: Site): AccessShape | undefined {
    return this.answer('shape', numberOf(site));
  }

  accessorAt(site: Site): Accessor | undefined {
    return this.answer('accessor', numberOf(site));
  }

  fieldHolding(object: Holder, site: Site, role: 'made' | 'used'): string | undefined {
    return this.answer('holding-field', numberOf(object), numberOf(site), role);
  }

  acquisitionsOf(access: Access): readonly (Acquisition | null)[] | undefined {
    return this.answer('acquisitions', ...subjectsOf(access, numberOf, numberOf));
  }

  lockTakenAt(place: Place): string | undefined {
    return this.answer('lock-taken', [...place.sites()].map(numberOf).join());
  }

  signalsAround(site: Site): readonly string[] {
    return this.answer('signals', numberOf(site)) ?? [];
  }

  precedes(first: Site, second: Site): boolean {
    return this.answer('precedes', numberOf(first), numberOf(second)) ?? false;
  }

  listingOf(site: Site): Listing | undefined {
    return this.answer('listing', numberOf(site));
  }

  jarOf(site: Site): string | undefined {
    return (site as RecordedSite).facts.jar;
  }

  stableClassName(member: Site | FieldInfo): string {
    if (member instanceof RecordedSite) return member.facts.stableClassName;
    return (member as RecordedField).stableClassName ?? '';
  }

  hasAnnotation(field: FieldInfo, name: string): boolean {
    return this.answer('annotation', field.qualifiedName, name) ?? false;
  }

  isInTest(site: Site): boolean {
    return (site as RecordedSite).facts.isInTest;
  }

  testAt(_thread: ThreadRecord, place: Place): string | undefined {
    return this.tests.get(place);
  }

  testBehind(thread: ThreadRecord): string | undefined {
    return this.answer('test-behind', thread.id);
  }

  surroundingsOf(holder: Holder, index: number): Surroundings | undefined {
    return this.answer('surroundings', numberOf(holder), index);
  }

  typeOf(holder: Holder, index: number): VariableType {
    const { elementType, fields } = (holder as RecordedObject).type;
    return elementType ?? fields[index].type;
  }

  referentOf(holder: Holder, index: number): Holder | null {
    return this.answer('referent', numberOf(holder), index) ?? null;
  }

  refersToImmutable(holder: Holder, index: number): boolean | undefined {
    return this.answer('immutable', numberOf(holder), index);
  }

  refersToFinalsOnly(holder: Holder, index: number): boolean | undefined {
    return this.answer('finals-only', numberOf(holder), index);
  }

  isInterned(lock: Holder): boolean {
    return this.answer('interned', numberOf(lock)) ?? false;
  }

  lockExpression(holder: Holder, index: number, lock: Holder): string | undefined {
    return this.answer('lock-expression', numberOf(holder), index, numberOf(lock));
  }

  private answer<T>(question: Question, ...subjects: (number | string)[]): T | undefined {
    return this.answers.get(keyOf(question, subjects)) as T | undefined;
  }
}
