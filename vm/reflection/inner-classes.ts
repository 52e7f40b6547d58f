/** What the `InnerClasses` attribute says of a class. */
import { arrayFlagsOf } from '../classfile/access-flags.js';
import { type InnerClass, readInnerClasses } from '../classfile/attributes.js';
import type { JavaClass } from '../loading/java-class.js';

/** All class flags but `ACC_SUPER` and `ACC_MODULE`. */
const CLASS_MODIFIERS = 0x7fdf;

export function innerClassesOf({ file }: JavaClass): InnerClass[] {
  return file === null ? [] : readInnerClasses(file);
}

export function ownInnerClassEntry(cls: JavaClass): InnerClass | undefined {
  return cls.hidden
    ? undefined
    : innerClassesOf(cls).find(({ innerIndex }) => cls.pool.className(innerIndex) === cls.name);
}

export function modifiersOf(cls: JavaClass): number {
  if (cls.component === null)
    return (ownInnerClassEntry(cls)?.flags ?? cls.flags) & CLASS_MODIFIERS;
  return arrayFlagsOf(modifiersOf(cls.component));
}
