/** The parts of a reflected member that the JDK asks for only on demand. */
import type { HeapObject } from '../../../../heap/heap-object.js';
import { attributeBytes, fieldOf, methodOf } from '../../../../reflection/reflected-members.js';
import { construct } from '../../../../task.js';
import type { NativeClass } from '../../../native.js';

const TYPE_ANNOTATIONS = 'RuntimeVisibleTypeAnnotations';
const PARAMETER = 'java/lang/reflect/Parameter';

export const executable: NativeClass = {
  className: 'java/lang/reflect/Executable',
  methods: {
    getTypeAnnotationBytes0: (env, self: HeapObject) =>
      attributeBytes(env, methodOf(self).current.info, TYPE_ANNOTATIONS),

    *getParameters0(env, self: HeapObject) {
      const { info } = methodOf(self).current;
      const reader = info.attribute('MethodParameters');
      if (reader === undefined) return null;
      const descriptor = '(Ljava/lang/String;ILjava/lang/reflect/Executable;I)V';
      const parameters = [];
      for (let index = 0, count = reader.u1(); index < count; index++) {
        const nameIndex = reader.u2();
        const name = nameIndex === 0 ? null : env.vm.strings.create(info.pool.utf8(nameIndex));
        parameters.push(
          yield* construct(env, PARAMETER, descriptor, name, reader.u2(), self, index),
        );
      }
      return env.vm.heap.arrayOf(PARAMETER, parameters, env.place);
    },
  },
};

export const field: NativeClass = {
  className: 'java/lang/reflect/Field',
  methods: {
    getTypeAnnotationBytes0: (env, self: HeapObject) =>
      attributeBytes(env, fieldOf(self).info, TYPE_ANNOTATIONS),
  },
};
