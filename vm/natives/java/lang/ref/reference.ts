import type { HeapObject } from '../../../../heap/heap-object.js';
import type { Reference } from '../../../../heap/values.js';
import type { NativeClass, NativeFunction } from '../../../native.js';

const refersTo0: NativeFunction = (_, self: HeapObject, object: Reference) =>
  self.$referent === object;

export const reference: NativeClass = {
  className: 'java/lang/ref/Reference',
  methods: {
    refersTo0,
    clear0: (_, self: HeapObject) => void (self.$referent = null),
    hasReferencePendingList: ({ vm }) => vm.references.hasPending(),
    getAndClearReferencePendingList: ({ vm, thread }) => vm.references.takePending(thread),

    *waitForReferencePendingList(env) {
      yield* env.vm.references.awaitPending(env);
    },
  },
};

export const phantomReference: NativeClass = {
  className: 'java/lang/ref/PhantomReference',
  methods: { refersTo0 },
};
