/** `StackWalker`. */
import { type MethodSite, methodSitesOf } from '../../../code/method-site.js';
import { type HeapObject, payloadOf } from '../../../heap/heap-object.js';
import type { ObjectArray } from '../../../heap/java-array.js';
import { Unsupported } from '../../../java-error.js';
import { describeMethodIn } from '../../../linking/member-names.js';
import { callVirtual } from '../../../task.js';
import type { Vm } from '../../../vm.js';
import type { NativeClass } from '../../native.js';

const WalkMode = { classesOnly: 0x2, callerClass: 0x4, showHidden: 0x20, live: 0x100 };
const WALKER_CLASSES = /^java\/lang\/(StackWalker$|StackStreamFactory\$)/;

/** Moves the next frames of a walk into the JDK's buffer, and returns the index after the last. */
function fillBatch(
  vm: Vm,
  walker: HeapObject,
  mode: number,
  count: number,
  start: number,
  buffer: ObjectArray,
): number {
  const batch = payloadOf<MethodSite[]>(walker).splice(0, Math.min(count, buffer.length - start));
  batch.forEach(({ method, pc }, offset) => {
    if (mode & WalkMode.classesOnly) {
      buffer.data[start + offset] = method.owner.mirror;
    } else {
      const frame = buffer.data[start + offset] as HeapObject;
      describeMethodIn(vm, frame.$memberName as HeapObject, method);
      frame.$bci = Math.max(0, pc);
    }
  });
  return start + batch.length;
}

export const stackStreamFactory: NativeClass = {
  className: 'java/lang/StackStreamFactory',
  methods: { checkStackWalkModes: () => true },
};

export const abstractStackWalker: NativeClass = {
  className: 'java/lang/StackStreamFactory$AbstractStackWalker',
  methods: {
    *callStackWalk(
      env,
      self: HeapObject,
      longMode: bigint,
      skip: number,
      count: number,
      start: number,
      buffer: ObjectArray,
    ) {
      const mode = Number(longMode);
      if (mode & WalkMode.live) throw new Unsupported('LiveStackFrame is not supported');
      const showsHidden = (mode & WalkMode.showHidden) !== 0 && (mode & WalkMode.callerClass) === 0;
      const sites = [...methodSitesOf(env.place)].filter((site) => showsHidden || !site.hidden);
      const first = sites.findIndex(({ method }) => !WALKER_CLASSES.test(method.owner.name));
      self.notes().payload = sites.slice(first + skip);
      const end = fillBatch(env.vm, self, mode, count, start, buffer);
      // The anchor only has to be a value that means "open": the walk's state is behind the walker.
      return yield* callVirtual(
        env,
        self,
        'doStackWalk(JIIII)Ljava/lang/Object;',
        1,
        0,
        skip,
        count,
        start,
        end,
      );
    },

    fetchStackFrames(
      { vm },
      self: HeapObject,
      mode: bigint,
      _anchor: bigint,
      count: number,
      start: number,
      buffer: ObjectArray,
    ) {
      return fillBatch(vm, self, Number(mode), count, start, buffer);
    },
  },
};
