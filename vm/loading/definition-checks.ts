/** What a class must satisfy to be defined (JVMS 5.3.5). */
import { Flag } from '../classfile/access-flags.js';
import { readIndexes } from '../classfile/attributes.js';
import type { ClassFile } from '../classfile/class-file.js';
import { Version } from '../classfile/versions.js';
import { incompatibleChange, JavaError } from '../java-error.js';
import { canAccessClass } from '../linking/access-control.js';
import type { Vm } from '../vm.js';
import type { JavaClass } from './java-class.js';

const PREVIEW_MINOR_VERSION = 0xffff;

function unsupportedVersion(message: string): JavaError {
  return new JavaError('java/lang/UnsupportedClassVersionError', message);
}

export function checkVersion(vm: Vm, { name, majorVersion, minorVersion }: ClassFile): void {
  const newest = vm.jdk.classVersion;
  const version = `class file version ${majorVersion}.${minorVersion}`;
  if (majorVersion > newest) {
    throw unsupportedVersion(
      `${name} has been compiled by a more recent version of the Java Runtime (${version}), ` +
        `this version of the Java Runtime only recognizes class file versions up to ${newest}.0`,
    );
  }
  if (majorVersion < Version.java1) throw unsupportedVersion(`${name} has an invalid ${version}`);
  if (
    minorVersion === PREVIEW_MINOR_VERSION &&
    (majorVersion !== newest || !vm.options.enablePreview)
  ) {
    throw unsupportedVersion(
      `Preview features are not enabled for ${name} (${version}). Try running with '--enable-preview'`,
    );
  }
}

function permits(sealed: JavaClass, cls: JavaClass): boolean {
  const permitted =
    sealed.file === null ? undefined : readIndexes(sealed.file.attributes, 'PermittedSubclasses');
  if (permitted === undefined) return true;
  return (
    sealed.module === cls.module &&
    permitted.some((index) => sealed.pool.className(index) === cls.name)
  );
}

function checkFinalMethods(cls: JavaClass, superclass: JavaClass): void {
  for (const method of cls.methods) {
    if (method.has(Flag.static | Flag.private) || method.name === '<init>') continue;
    const inherited = superclass.inheritedMethod(method.name, method.descriptor);
    if (
      inherited === undefined ||
      !inherited.has(Flag.final) ||
      inherited.has(Flag.static | Flag.private)
    )
      continue;
    if (inherited.has(Flag.public | Flag.protected) || inherited.owner.isSamePackage(cls)) {
      const overridden = `${inherited.owner.binaryName()}.${method.name}${method.descriptor}`;
      throw incompatibleChange(`class ${cls.binaryName()} overrides final method ${overridden}`);
    }
  }
}

export function checkSupertypes(cls: JavaClass): void {
  if (cls.jdk) return;
  const superclass = cls.superclass as JavaClass;
  const subject = `class ${cls.binaryName()}`;
  if (superclass.isInterface)
    throw incompatibleChange(`${subject} has interface ${superclass.binaryName()} as super class`);
  if (superclass.has(Flag.final))
    throw incompatibleChange(
      `${subject} cannot inherit from final class ${superclass.binaryName()}`,
    );
  for (const supertype of [superclass, ...cls.interfaces]) {
    const name = supertype.binaryName();
    if (supertype !== superclass && !supertype.isInterface) {
      throw incompatibleChange(
        `${subject} can not implement ${name}, because it is not an interface`,
      );
    }
    if (!permits(supertype, cls))
      throw incompatibleChange(`${subject} cannot inherit from sealed class ${name}`);
    if (!canAccessClass(cls, supertype)) {
      throw new JavaError(
        'java/lang/IllegalAccessError',
        `${subject} cannot access its supertype ${name}`,
      );
    }
  }
  checkFinalMethods(cls, superclass);
}
