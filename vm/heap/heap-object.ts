import { type FieldInfo, type Holder, HolderNotes } from '../../instrumentation/events/holder.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { FieldCells, FieldHolder } from '../../instrumentation/shadow/cells.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Submissions } from '../ordering/submissions.js';
import type { Monitor } from '../threads/monitor.js';
import type { FieldKey, Value } from './values.js';
import type { Construction } from '../../instrumentation/memory-model/constructions.js';
import type { Epoch } from '../../instrumentation/events/epochs.js';

export class ObjectHeader extends HolderNotes {
  /** 0 until it is first asked for. */
  identityHash = 0;
  monitor: Monitor | null = null;
  /** What the VM keeps behind the object, such as a `Class`'s class or a `Thread`'s thread. */
  payload: unknown = null;
  /** Of a task that has been given to a pool. */
  submissions: Submissions | null = null;
}

/**
 * A Java object. Each Java class gets a generated JavaScript constructor (`object-layout.ts`), so
 * that V8 gives it a fixed shape; the members declared here are set by those constructors.
 */
export class HeapObject implements FieldHolder {
  declare readonly cls: JavaClass;
  declare header: ObjectHeader | null;
  declare cells: FieldCells;
  /** See `Reachability`. */
  declare mark: number;
  declare readonly origin: Place;
  declare owner: Holder | null;
  /** See `FinalFields.freeze`. Present only if the class freezes. */
  declare frozenAt: Epoch;
  /** Present only if one of its final fields may leak. */
  declare construction: Construction | null;
  [field: FieldKey]: Value;

  notes(): ObjectHeader {
    return (this.header ??= new ObjectHeader());
  }

  fieldAt(index: number): FieldInfo | null {
    return this.cls.instanceFields[index];
  }

  typeName(): string {
    if (this.cls.name !== 'java/lang/Class') return this.cls.sourceName();
    return `${payloadOf<JavaClass>(this).sourceName()}.class`;
  }

  jdkTypeName(): string {
    let cls = this.cls;
    while (!cls.jdk && cls.superclass !== null) cls = cls.superclass;
    return cls.sourceName();
  }

  isArray(): boolean {
    return false;
  }

  *references(): Iterable<HeapObject> {
    for (const field of this.cls.instanceFields) {
      if (field.kind === 'L' && this[field.key] !== null) yield this[field.key] as HeapObject;
    }
  }
}

export function payloadOf<T>(object: HeapObject): T {
  return (object.header as ObjectHeader).payload as T;
}

/** The class that a `java.lang.Class` object stands for. */
export function classOf(mirror: HeapObject): JavaClass {
  return payloadOf<JavaClass>(mirror);
}
