/** Finds the member that a symbolic reference names (JVMS 5.4.3.2 to 5.4.3.4). */
import { Flag } from '../classfile/access-flags.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';

const POLYMORPHIC_OWNERS = new Set(['java/lang/invoke/MethodHandle', 'java/lang/invoke/VarHandle']);

export function lookUpField(cls: JavaClass, name: string, descriptor: string): Field | undefined {
  const declaredIn = ({ declaredFields }: JavaClass): Field | undefined =>
    declaredFields.find((field) => field.name === name && field.descriptor === descriptor);
  for (let each: JavaClass | null = cls; each !== null; each = each.superclass) {
    const field = declaredIn(each) ?? inInterfacesOf(each, declaredIn);
    if (field !== undefined) return field;
  }
  return undefined;
}

/** Depth first, through lists without repeats: diamonds give exponentially many paths to an interface. */
function inInterfacesOf(
  cls: JavaClass,
  find: (each: JavaClass) => Field | undefined,
): Field | undefined {
  for (const direct of cls.interfaces) {
    for (const each of [direct, ...direct.allInterfaces()]) {
      const field = find(each);
      if (field !== undefined) return field;
    }
  }
  return undefined;
}

/** JVMS 2.9.3: such a method takes whatever descriptor its caller gives. */
export function isSignaturePolymorphic(method: Method): boolean {
  return (
    method.has(Flag.native) && method.has(Flag.varargs) && POLYMORPHIC_OWNERS.has(method.owner.name)
  );
}

/** The superinterface methods that no other superinterface method overrides. */
export function maximallySpecific(cls: JavaClass, name: string, descriptor: string): Method[] {
  const candidates = [...cls.allInterfaces()]
    .flatMap((each) => each.declaredMethod(name, descriptor) ?? [])
    .filter((method) => !method.has(Flag.private | Flag.static));
  return candidates.filter(({ owner }) => {
    return !candidates.some((other) => other.owner !== owner && other.owner.isSubtypeOf(owner));
  });
}

function lookUpInClasses(cls: JavaClass, name: string, descriptor: string): Method | undefined {
  if (cls.isInterface) {
    const ofObject = cls.superclass?.declaredMethod(name, descriptor);
    const isInherited = ofObject !== undefined && ofObject.has(Flag.public) && !ofObject.isStatic;
    return cls.declaredMethod(name, descriptor) ?? (isInherited ? ofObject : undefined);
  }
  if (name === '<init>') return cls.declaredMethod(name, descriptor);
  const polymorphic = POLYMORPHIC_OWNERS.has(cls.ancestry[1]?.name)
    ? cls.ancestry[1].declaredMethodsNamed(name).find(isSignaturePolymorphic)
    : undefined;
  return cls.inheritedMethod(name, descriptor) ?? polymorphic;
}

export function lookUpMethod(cls: JavaClass, name: string, descriptor: string): Method | undefined {
  const method = lookUpInClasses(cls, name, descriptor);
  if (method !== undefined) return method;
  const candidates = maximallySpecific(cls, name, descriptor);
  return candidates.find((candidate) => !candidate.has(Flag.abstract)) ?? candidates[0];
}
