/** A redefinition may change code, constants and annotations, but not a class's shape (JVM TI, `RedefineClasses`). */
import { readIndexes } from '../classfile/attributes.js';
import { Attributed, type ClassFile, type MemberInfo } from '../classfile/class-file.js';
import { JavaError } from '../java-error.js';

function refuseUnless(isKept: boolean, attempt: string): void {
  if (isKept) return;
  const message = `class redefinition failed: attempted to ${attempt}`;
  throw new JavaError('java/lang/UnsupportedOperationException', message);
}

export function signatureOf({ name, descriptor }: MemberInfo): string {
  return `${name}:${descriptor}`;
}

function listedClasses({ attributes, pool }: ClassFile, attribute: string): string[] | undefined {
  return readIndexes(attributes, attribute)
    ?.map((index) => pool.className(index))
    .sort();
}

function recordComponents({ attributes, pool }: ClassFile): string[] | undefined {
  const reader = attributes.attribute('Record');
  return reader?.list(() => {
    const component = `${pool.utf8(reader.u2())}:${pool.utf8(reader.u2())}`;
    // Reads past the component's own attributes, which may change.
    new Attributed(pool, reader);
    return component;
  });
}

function fixedAttributes(file: ClassFile): unknown[] {
  const host = file.attributes.attribute('NestHost')?.u2();
  return [
    host === undefined ? null : file.pool.className(host),
    listedClasses(file, 'NestMembers'),
    listedClasses(file, 'PermittedSubclasses'),
    recordComponents(file),
  ];
}

/** In the order in which HotSpot finds them. */
const FIXED_PARTS: readonly (readonly [attempt: string, part: (file: ClassFile) => unknown])[] = [
  ['change superclass or interfaces', (file) => [file.superName, file.interfaceNames]],
  ['change the class modifiers', (file) => file.flags],
  [
    'change the class NestHost, NestMembers, Record, or PermittedSubclasses attribute',
    fixedAttributes,
  ],
  [
    'change the schema (add/remove fields)',
    (file) => file.fields.map((field) => [field.flags, signatureOf(field)]),
  ],
];

function checkMethods(old: ClassFile, file: ClassFile): void {
  const flags = new Map(old.methods.map((method) => [signatureOf(method), method.flags]));
  for (const method of file.methods) {
    refuseUnless(flags.has(signatureOf(method)), 'add a method');
    refuseUnless(flags.get(signatureOf(method)) === method.flags, 'change method modifiers');
  }
  refuseUnless(file.methods.length === old.methods.length, 'delete a method');
}

export function checkSameShape(old: ClassFile, file: ClassFile): void {
  if (file.name !== old.name)
    throw new JavaError('java/lang/NoClassDefFoundError', "class names don't match");
  for (const [attempt, part] of FIXED_PARTS)
    refuseUnless(JSON.stringify(part(old)) === JSON.stringify(part(file)), attempt);
  checkMethods(old, file);
}
