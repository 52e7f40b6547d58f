import { classOf, type HeapObject } from '../../../../heap/heap-object.js';
import { areNestmates } from '../../../../linking/access-control.js';
import { callingMethods } from '../../../../reflection/stack-traces.js';
import type { NativeClass } from '../../../native.js';

export const reflection: NativeClass = {
  className: 'jdk/internal/reflect/Reflection',
  methods: {
    getClassAccessFlags: (_, mirror: HeapObject) => classOf(mirror).flags,

    /** The caller of the caller-sensitive method that asks. */
    getCallerClass({ place }) {
      const beyondAsker = place.parent?.parent;
      const [caller] = beyondAsker ? callingMethods(beyondAsker) : [];
      return caller?.owner.mirror ?? null;
    },

    *areNestMates(env, a: HeapObject, b: HeapObject) {
      return yield* areNestmates(env, classOf(a), classOf(b));
    },
  },
};
