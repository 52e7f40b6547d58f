/** Tests of null and of types. */
import { classOf, type HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import type { IntrinsicTable } from './table.js';

export const OBJECT_INTRINSICS: IntrinsicTable = {
  'java/lang/Class': () => ({
    'getName()Ljava/lang/String;': (_t, _m, self: HeapObject) => self.$name ?? undefined,
    'cast(Ljava/lang/Object;)Ljava/lang/Object;': (_t, _m, self: HeapObject, object: Reference) =>
      object === null || object.cls.isSubtypeOf(classOf(self)) ? object : undefined,
    'isAssignableFrom(Ljava/lang/Class;)Z': (_t, _m, self: HeapObject, other: Reference) =>
      other === null ? undefined : Number(classOf(other).isSubtypeOf(classOf(self))),
  }),
};
