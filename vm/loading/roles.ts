/** Which of the policy's tables gives a method its role. */
import { roleOfOtherClass } from '../../instrumentation/policy/build-tools.js';
import { Edition } from '../../instrumentation/events/edition.js';
import { Role } from '../../instrumentation/events/mode.js';
import { isQuietMethod } from '../../instrumentation/policy/incidental.js';
import { roleOfJdkMethod, roleSinceSecondEdition } from '../../instrumentation/policy/jdk.js';
import { ADDED_BY_COVERAGE, roleOfToolMethod } from '../../instrumentation/policy/test-tools.js';
import { Flag } from '../classfile/access-flags.js';
import type { JavaClass } from './java-class.js';

/** A proxy's own name says nothing of whose it is. */
function speakerOf(cls: JavaClass): JavaClass {
  return (cls.superclass?.name === 'java/lang/reflect/Proxy' && cls.interfaces[0]) || cls;
}

/** JaCoCo gives an interface an initializer of its own, if it has none, to fetch its probes. */
function isAddedInitializer(cls: JavaClass, methodName: string): boolean {
  if (methodName !== '<clinit>' || cls.declaredMethodsNamed(ADDED_BY_COVERAGE).length === 0)
    return false;
  return cls.declaredMethodsNamed(methodName).some((method) => method.has(Flag.synthetic));
}

function roleAsTool(cls: JavaClass, methodName: string): Role | undefined {
  const { edition, agents } = cls.vm;
  if (edition === Edition.First) return undefined;
  const isAgents = agents.own(cls) || isAddedInitializer(cls, methodName);
  const role = roleOfToolMethod(cls.name, methodName) ?? (isAgents ? Role.Tool : undefined);
  return role === Role.Engine && edition === Edition.Second ? Role.Framework : role;
}

function roleInJdk({ name, vm }: JavaClass, methodName: string): Role {
  if (vm.order === 'promised' && isQuietMethod(name, methodName)) return Role.Quiet;
  const newer = vm.edition === Edition.First ? undefined : roleSinceSecondEdition(name, methodName);
  return newer ?? roleOfJdkMethod(name, methodName);
}

export function roleOf(cls: JavaClass, methodName: string): Role {
  if (cls.spunRole !== undefined) return cls.spunRole;
  if (cls.jdk) return roleInJdk(cls, methodName);
  const speaker = speakerOf(cls);
  return roleAsTool(speaker, methodName) ?? roleOfOtherClass(speaker.name);
}
