import { classOf, type HeapObject } from '../../../heap/heap-object.js';
import { type NativeClass, nothingToDo } from '../../native.js';

export const objectStreamClass: NativeClass = {
  className: 'java/io/ObjectStreamClass',
  methods: {
    initNative: nothingToDo,

    *hasStaticInitializer(env, mirror: HeapObject) {
      const cls = classOf(mirror);
      yield* env.vm.initializer.initialize(env, cls);
      return cls.declaredMethod('<clinit>', '()V') !== undefined;
    },
  },
};
