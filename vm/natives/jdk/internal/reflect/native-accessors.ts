/** `Method.invoke` and `Constructor.newInstance`. */
import { Flag } from '../../../../classfile/access-flags.js';
import { kindOf } from '../../../../classfile/descriptors.js';
import { box, unboxed, widened, wordsOf } from '../../../../heap/boxing.js';
import { classOf, type HeapObject } from '../../../../heap/heap-object.js';
import type { ObjectArray } from '../../../../heap/java-array.js';
import { MAX_INT, type Reference, type Value } from '../../../../heap/values.js';
import { illegalArgument, JavaError, nonNull, Thrown } from '../../../../java-error.js';
import { isCallerSensitive } from '../../../../linking/member-names.js';
import { dispatch } from '../../../../linking/selection.js';
import { methodOf } from '../../../../reflection/reflected-members.js';
import { andThen, construct, type Env, exceptionOf, type Task } from '../../../../task.js';
import type { NativeClass } from '../../../native.js';

function argumentWords(
  { vm, thread, place }: Env,
  reflected: HeapObject,
  given: ObjectArray | null,
): Value[] {
  const types = (reflected.$parameterTypes as ObjectArray).data.map((mirror) =>
    classOf(mirror as HeapObject),
  );
  const values = given?.data ?? [];
  if (values.length !== types.length)
    throw illegalArgument(vm.jdk.wrongArgumentCount(values.length, types.length));
  if (given !== null) vm.pipeline.readRange(thread, given, 0, given.length, place);
  return types.flatMap((type, index) => {
    const value = values[index];
    if (!type.isPrimitive && (value === null || value.cls.isSubtypeOf(type))) return [value];
    const typed = type.isPrimitive ? widened(unboxed(value), kindOf(type.descriptor)) : undefined;
    if (typed === undefined)
      throw illegalArgument(value === null ? null : 'argument type mismatch');
    return wordsOf(typed);
  });
}

function* wrappingFailure(env: Env, outcome: Task): Task {
  try {
    return yield* outcome;
  } catch (error) {
    const cause = yield* exceptionOf(env, error);
    throw new Thrown(
      yield* construct(
        env,
        'java/lang/reflect/InvocationTargetException',
        '(Ljava/lang/Throwable;)V',
        cause,
      ),
    );
  }
}

export const methodAccessor: NativeClass = {
  className: 'jdk/internal/reflect/NativeMethodAccessorImpl',
  methods: {
    *invoke0(env, reflected: HeapObject, receiver: Reference, given: ObjectArray | null) {
      const method = methodOf(reflected);
      yield* env.vm.initializer.initialize(env, method.owner);
      if (!method.isStatic && !nonNull(receiver).cls.isSubtypeOf(method.owner)) {
        throw illegalArgument(env.vm.jdk.wrongReceiver(nonNull(receiver).cls, method.owner));
      }
      const words = argumentWords(env, reflected, given);
      const target = method.isOverridable ? dispatch(nonNull(receiver).cls, method) : method;
      if (!method.isStatic) words.unshift(receiver);
      return andThen(env, target.entry(env.thread, env.place, ...words), function* (outcome) {
        const value = yield* wrappingFailure(env, outcome);
        return yield* box(env, { kind: method.signature.resultKind, value, high: env.thread.high });
      });
    },
  },
};

export const constructorAccessor: NativeClass = {
  className: 'jdk/internal/reflect/NativeConstructorAccessorImpl',
  methods: {
    *newInstance0(env, reflected: HeapObject, given: ObjectArray | null) {
      const constructor = methodOf(reflected);
      const { owner } = constructor;
      if (owner.has(Flag.abstract))
        throw new JavaError('java/lang/InstantiationException', owner.binaryName());
      yield* env.vm.initializer.initialize(env, owner);
      const object = env.vm.heap.newObject(owner, env.place);
      const words = [object, ...argumentWords(env, reflected, given)];
      return andThen(env, constructor.entry(env.thread, env.place, ...words), function* (outcome) {
        yield* wrappingFailure(env, outcome);
        return object;
      });
    },
  },
};

export const reflectionFactory: NativeClass = {
  className: 'jdk/internal/reflect/ReflectionFactory',
  methods: {
    /** As `-Dsun.reflect.inflationThreshold` would: generated accessors pay off only against JNI. */
    'inflationThreshold()I': () => MAX_INT,
  },
};

export const directMethodAccessor: NativeClass = {
  ...methodAccessor,
  className: 'jdk/internal/reflect/DirectMethodHandleAccessor$NativeAccessor',
};

export const directConstructorAccessor: NativeClass = {
  ...constructorAccessor,
  className: 'jdk/internal/reflect/DirectConstructorHandleAccessor$NativeAccessor',
};

export const accessorFactory: NativeClass = {
  className: 'jdk/internal/reflect/MethodHandleAccessorFactory',
  methods: {
    /**
     * From JDK 18 on, reflection spins method handles, which costs far more here than it saves. They
     * are left to the caller-sensitive methods, whose adapters the native accessor calls wrongly.
     */
    'useNativeAccessor(Ljava/lang/reflect/Executable;)Z': (_, reflected: HeapObject) =>
      !isCallerSensitive(methodOf(reflected)),
  },
};
