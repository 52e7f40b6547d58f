/** `StackWalker`. Its natives changed with JDK 21, and again before 25. */
import { type MethodSite, methodSitesOf } from '../../../code/method-site.js';
import { type HeapObject, payloadOf } from '../../../heap/heap-object.js';
import type { ObjectArray } from '../../../heap/java-array.js';
import type { Reference } from '../../../heap/values.js';
import { Unsupported } from '../../../java-error.js';
import {
  describeMethodIn,
  isCallerSensitive,
  MemberFlag,
  resolvedName,
} from '../../../linking/member-names.js';
import { callVirtual, type Env, type Task } from '../../../task.js';
import type { Vm } from '../../../vm.js';
import type { NativeClass } from '../../native.js';

const WalkMode = { classesOnly: 0x2, callerClass: 0x4, showHidden: 0x20, live: 0x100 };
const WALKER_CLASSES = /^java\/lang\/(StackWalker$|StackStreamFactory\$)/;
const CONTINUATION = 'Ljdk/internal/vm/ContinuationScope;Ljdk/internal/vm/Continuation;';
const DO_STACK_WALK = 'doStackWalk(JIIII)Ljava/lang/Object;';
/** The words of a long that means "open": the walk's state is behind the walker. */
const ANCHOR = [1, 0];
/** The bit of a `ClassFrameInfo`'s flags that the JDK sets itself. */
const RETAIN_CLASS_REF = 0x8000000;

function beginWalk({ place }: Env, walker: HeapObject, mode: number, skip: number): void {
  if (mode & WalkMode.live) throw new Unsupported('LiveStackFrame is not supported');
  const showsHidden = (mode & WalkMode.showHidden) !== 0 && (mode & WalkMode.callerClass) === 0;
  const sites = [...methodSitesOf(place)].filter((site) => showsHidden || !site.hidden);
  const first = sites.findIndex(({ method }) => !WALKER_CLASSES.test(method.owner.name));
  walker.notes().payload = sites.slice(first + skip);
}

function locate(frame: HeapObject, site: MethodSite): void {
  frame.notes().payload = site;
  frame.$bci = Math.max(0, site.pc);
}

/** Up to JDK 21, the buffer holds classes or frames with a `MemberName`. Returns the end index. */
function fillMembers(
  vm: Vm,
  walker: HeapObject,
  mode: number,
  count: number,
  start: number,
  buffer: ObjectArray,
): number {
  const batch = payloadOf<MethodSite[]>(walker).splice(0, Math.min(count, buffer.length - start));
  batch.forEach((site, offset) => {
    if (mode & WalkMode.classesOnly) {
      buffer.data[start + offset] = site.method.owner.mirror;
    } else {
      const frame = buffer.data[start + offset] as HeapObject;
      describeMethodIn(vm, frame.$memberName as HeapObject, site.method);
      locate(frame, site);
    }
  });
  return start + batch.length;
}

function frameFlags({ method, hidden }: MethodSite): number {
  const sensitive = isCallerSensitive(method) ? MemberFlag.callerSensitive : 0;
  return method.flags | sensitive | (hidden ? MemberFlag.hidden : 0);
}

/** In JDK 25 it holds a `ClassFrameInfo` for each frame. Returns how many were filled. */
function fillInfos(
  vm: Vm,
  walker: HeapObject,
  mode: number,
  size: number,
  start: number,
  buffer: ObjectArray,
): number {
  const batch = payloadOf<MethodSite[]>(walker).splice(0, size - start);
  batch.forEach((site, offset) => {
    const frame = buffer.data[start + offset] as HeapObject;
    frame.$flags = ((frame.$flags as number) & RETAIN_CLASS_REF) | frameFlags(site);
    if (mode & WalkMode.classesOnly) {
      frame.$classOrMemberName = site.method.owner.mirror;
    } else {
      frame.$classOrMemberName = resolvedName(vm, site.method);
      locate(frame, site);
    }
  });
  return batch.length;
}

function* walkMembers(
  env: Env,
  self: HeapObject,
  mode: bigint,
  skip: number,
  count: number,
  start: number,
  buffer: ObjectArray,
): Task {
  beginWalk(env, self, Number(mode), skip);
  const end = fillMembers(env.vm, self, Number(mode), count, start, buffer);
  return yield* callVirtual(env, self, DO_STACK_WALK, ...ANCHOR, skip, count, start, end);
}

type Batch = [size: number, start: number, buffer: ObjectArray];

export const stackStreamFactory: NativeClass = {
  className: 'java/lang/StackStreamFactory',
  methods: { checkStackWalkModes: () => true },
};

export const abstractStackWalker: NativeClass = {
  className: 'java/lang/StackStreamFactory$AbstractStackWalker',
  methods: {
    'callStackWalk(JIII[Ljava/lang/Object;)Ljava/lang/Object;': walkMembers,

    *[`callStackWalk(JI${CONTINUATION}II[Ljava/lang/Object;)Ljava/lang/Object;`](
      env: Env,
      self: HeapObject,
      mode: bigint,
      skip: number,
      _scope: Reference,
      _continuation: Reference,
      ...batch: Batch
    ) {
      return yield* walkMembers(env, self, mode, skip, ...batch);
    },

    *[`callStackWalk(II${CONTINUATION}II[Ljava/lang/Object;)Ljava/lang/Object;`](
      env: Env,
      self: HeapObject,
      mode: number,
      skip: number,
      _scope: Reference,
      _continuation: Reference,
      ...batch: Batch
    ) {
      beginWalk(env, self, mode, skip);
      const count = fillInfos(env.vm, self, mode, ...batch);
      const [, start] = batch;
      return yield* callVirtual(
        env,
        self,
        DO_STACK_WALK,
        ...ANCHOR,
        skip,
        count,
        start,
        start + count,
      );
    },

    'fetchStackFrames(JJII[Ljava/lang/Object;)I': (
      { vm },
      self: HeapObject,
      mode: bigint,
      _anchor: bigint,
      ...batch: Batch
    ) => fillMembers(vm, self, Number(mode), ...batch),

    'fetchStackFrames(IJIII[Ljava/lang/Object;)I': (
      { vm },
      self: HeapObject,
      mode: number,
      _anchor: bigint,
      _lastCount: number,
      ...batch: Batch
    ) => fillInfos(vm, self, mode, ...batch),
  },
};

export const stackFrameInfo: NativeClass = {
  className: 'java/lang/StackFrameInfo',
  methods: {
    expandStackFrameInfo({ vm }, frame: HeapObject) {
      const { name, descriptor } = payloadOf<MethodSite>(frame).method;
      frame.$name ??= vm.strings.intern(name);
      frame.$type ??= vm.strings.intern(descriptor);
    },
  },
};
