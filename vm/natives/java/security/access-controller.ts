/** What security checks see of the stack. */
import type { Place } from '../../../../instrumentation/events/place.js';
import { Flag } from '../../../classfile/access-flags.js';
import { classOf, type HeapObject } from '../../../heap/heap-object.js';
import type { Value } from '../../../heap/values.js';
import type { Frame } from '../../../interpreter/frame.js';
import type { Method } from '../../../loading/method.js';
import { mirrorArray } from '../../../reflection/reflected-members.js';
import { callingMethods } from '../../../reflection/stack-traces.js';
import type { Env, Task } from '../../../task.js';
import { javaFramesOf, spill } from '../../../threads/java-frames.js';
import { type NativeClass, nothingToDo } from '../../native.js';

const CONTROLLER = 'java/security/AccessController';
/** Where `executePrivileged` has its context, which it keeps live for the VM to read. */
const CONTEXT_SLOT = 1;

function isPrivilegedFrame({ owner, name }: Method): boolean {
  return owner.name === CONTROLLER && name === 'executePrivileged';
}

interface SecurityStack {
  readonly domains: ReadonlySet<HeapObject>;
  readonly privileged: boolean;
  /** The overload of `doPrivileged` that was called. */
  readonly entry: Method | undefined;
}

/** Only a cache. Each new thread asks, and a test's stack is deep. */
const STACKS = new WeakMap<Place, SecurityStack>();

function walkStack(place: Place): SecurityStack {
  const domains = new Set<HeapObject>();
  let privileged = false;
  let entry: Method | undefined;
  for (const method of callingMethods(place)) {
    const { owner } = method;
    if (privileged) entry ??= method;
    if (owner.protectionDomain !== null) domains.add(owner.protectionDomain);
    if (privileged && owner.name !== CONTROLLER) break;
    privileged ||= isPrivilegedFrame(method);
  }
  return { domains, privileged, entry };
}

function securityStackAt(place: Place): SecurityStack {
  const stack = STACKS.get(place) ?? walkStack(place);
  if (place.remembered) STACKS.set(place, stack);
  return stack;
}

/** The context that was given to the innermost `doPrivileged`, of which `entry` is the overload. */
function* privilegedContext(env: Env, entry: Method): Task<Value> {
  // The commonest form takes only the action, and moving the stack to look at it is slow.
  if (entry.name === 'doPrivileged' && entry.signature.argumentSlots === 1) return null;
  yield* spill(env);
  const frame = javaFramesOf(env.thread).find(({ code }) => isPrivilegedFrame(code.method));
  return (frame as Frame).slots[CONTEXT_SLOT];
}

export const accessController: NativeClass = {
  className: CONTROLLER,
  methods: {
    ensureMaterializedForStackWalk: nothingToDo,
    getProtectionDomain: (_, mirror: HeapObject) => classOf(mirror).protectionDomain,
    getInheritedAccessControlContext: ({ thread }) =>
      thread.object?.$inheritedAccessControlContext ?? null,

    /** The domains on the stack, down to the caller of `doPrivileged`, and the context that it gave. */
    *getStackAccessControlContext(env) {
      const { vm, place } = env;
      const { domains, privileged, entry } = securityStackAt(place);
      const given = entry === undefined ? null : yield* privilegedContext(env, entry);
      if (privileged && domains.size === 0 && given === null) return null;
      const cls = vm.classes.bootClass('java/security/AccessControlContext');
      yield* vm.initializer.initialize(env, cls);
      const context = vm.heap.newObject(cls, vm.housekeeping);
      context.$context =
        domains.size === 0
          ? null
          : vm.heap.arrayOf('java/security/ProtectionDomain', [...domains], vm.housekeeping);
      context.$privilegedContext = given;
      context.$isPrivileged = Number(privileged);
      context.$isAuthorized = 1;
      return context;
    },
  },
};

export const securityManager: NativeClass = {
  className: 'java/lang/SecurityManager',
  methods: {
    getClassContext(env) {
      const methods = [...callingMethods(env.place)].filter((method) => !method.has(Flag.native));
      const classes = methods.map(({ owner }) => owner);
      return mirrorArray(env, classes);
    },
  },
};
