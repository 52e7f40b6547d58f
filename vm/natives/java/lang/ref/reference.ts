import type { HeapObject } from '../../../../heap/heap-object.js';
import type { Reference } from '../../../../heap/values.js';
import { type NativeClass, type NativeFunction, nothingToDo } from '../../../native.js';

const refersTo0: NativeFunction = (_, self: HeapObject, object: Reference) =>
  self.$referent === object;

const clear0: NativeFunction = (_, self: HeapObject) => void (self.$referent = null);

export const reference: NativeClass = {
  className: 'java/lang/ref/Reference',
  methods: {
    refersTo0,
    clear0,
    get0: (_, self: HeapObject) => self.$referent,
    hasReferencePendingList: ({ vm }) => vm.references.hasPending(),
    getAndClearReferencePendingList: ({ vm, thread }) => vm.references.takePending(thread),

    *waitForReferencePendingList(env) {
      yield* env.vm.references.awaitPending(env);
    },
  },
};

export const phantomReference: NativeClass = {
  className: 'java/lang/ref/PhantomReference',
  methods: { refersTo0, clear0 },
};

export const finalizer: NativeClass = {
  className: 'java/lang/ref/Finalizer',
  /** HotSpot counts completed finalizers for its flight recorder. */
  methods: { isFinalizationEnabled: () => true, reportComplete: nothingToDo },
};
