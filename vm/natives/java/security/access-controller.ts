/** What security checks see of the stack. A context that is passed to `doPrivileged` is left out. */
import { Flag } from '../../../classfile/access-flags.js';
import { classOf, type HeapObject } from '../../../heap/heap-object.js';
import { mirrorArray } from '../../../reflection/reflected-members.js';
import { callingMethods } from '../../../reflection/stack-traces.js';
import { type NativeClass, nothingToDo } from '../../native.js';

const CONTROLLER = 'java/security/AccessController';

export const accessController: NativeClass = {
  className: CONTROLLER,
  methods: {
    ensureMaterializedForStackWalk: nothingToDo,
    getProtectionDomain: (_, mirror: HeapObject) => classOf(mirror).protectionDomain,
    getInheritedAccessControlContext: ({ thread }) =>
      thread.object?.$inheritedAccessControlContext ?? null,

    /** The domains on the stack, down to the caller of `doPrivileged`. */
    *getStackAccessControlContext(env) {
      const { vm, place } = env;
      const domains = new Set<HeapObject>();
      let privileged = false;
      for (const { owner, name } of callingMethods(place)) {
        if (owner.protectionDomain !== null) domains.add(owner.protectionDomain);
        if (privileged && owner.name !== CONTROLLER) break;
        privileged ||= owner.name === CONTROLLER && name === 'executePrivileged';
      }
      if (privileged && domains.size === 0) return null;
      const cls = vm.classes.bootClass('java/security/AccessControlContext');
      yield* vm.initializer.initialize(env, cls);
      const context = vm.heap.newObject(cls, vm.housekeeping);
      context.$context =
        domains.size === 0
          ? null
          : vm.heap.arrayOf('java/security/ProtectionDomain', [...domains], vm.housekeeping);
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
