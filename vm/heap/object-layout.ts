import type { Place } from '../../instrumentation/events/place.js';
import { positionsOf } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import { evaluate } from '../generated-code.js';
import { HeapObject } from './heap-object.js';
import { instanceSize } from './object-size.js';
import { hasFinalizer } from './references.js';
import type { FieldKey } from './values.js';

export interface Allocator {
  new (origin: Place): HeapObject;
  /** The size of each instance. Whoever calls the allocator counts it towards `Heap.allocatedBytes`. */
  bytes: number;
  /** Those of the fields that hold references. */
  referenceKeys: readonly FieldKey[];
}

/** Races on an application's own fields are named by the field, so its objects need no origin. */
export function keepsOrigin(cls: JavaClass): boolean {
  return cls.jdk || cls.instanceFields.some((field) => field.jdk);
}

/** Generates the constructor of a class's instances. Field keys are plain identifiers. */
export function createAllocator(cls: JavaClass): Allocator {
  const { pipeline, places, references } = cls.vm;
  const lines = ['this.header = null;', 'this.cells = untouched;', 'this.mark = 0;'];
  if (keepsOrigin(cls)) lines.push('this.origin = origin;', 'this.owner = null;');
  if (cls.instanceFields.some((field) => field.frozen || field.mayLeak))
    lines.push('this.frozenAt = 0;');
  if (cls.instanceFields.some((field) => field.mayLeak)) lines.push('this.construction = null;');
  for (const { key, highKey, kind } of cls.instanceFields) {
    lines.push(`this.${key} = ${kind === 'L' ? 'null' : '0'};`);
    if (kind === 'J') lines.push(`this.${highKey} = 0;`);
  }
  if (pipeline.listeners?.ignoresAllocations === false)
    lines.push('this.notes().allocatedAt = origin;');
  if (hasFinalizer(cls)) lines.push('finalizable.add(this);');
  const source = `function JavaObject(origin) {\n${lines.join('\n')}\n}`;
  const allocator = evaluate<Allocator>(source, {
    untouched: pipeline.fields.untouchedCells(
      cls.instanceFields.length,
      positionsOf(cls.instanceFields),
    ),
    finalizable: references.finalizable,
  });
  const shared = { cls, origin: places.root, owner: null };
  allocator.prototype = Object.assign(Object.create(HeapObject.prototype) as HeapObject, shared);
  allocator.bytes = instanceSize(cls);
  allocator.referenceKeys = cls.instanceFields.flatMap(({ key, kind }) =>
    kind === 'L' ? key : [],
  );
  return allocator;
}
