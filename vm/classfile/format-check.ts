/**
 * Format checking (JVMS 4.8). It refuses nothing that HotSpot accepts, and makes sure that the parts
 * which the VM reads later, and lazily, can be read.
 */
import { Flag, VISIBILITY } from './access-flags.js';
import { checkAttributes, checkCode, checkConstantValue } from './attribute-check.js';
import { MalformedClassFile, wellFormed } from './byte-reader.js';
import type { ClassFile, MemberInfo } from './class-file.js';
import {
  isFieldDescriptor,
  isMemberName,
  isMethodDescriptor,
  parameterSlots,
} from './descriptors.js';
import { checkPool } from './pool-check.js';
import { Version } from './versions.js';

const MAX_PARAMETER_SLOTS = 255;

function hasOneVisibility(flags: number): boolean {
  const visibility = flags & VISIBILITY;
  return (visibility & (visibility - 1)) === 0;
}

function checkDistinct(what: string, keys: readonly string[]): void {
  wellFormed(new Set(keys).size === keys.length, `Duplicate ${what}`);
}

function keyOf({ name, descriptor }: MemberInfo): string {
  return `${name}.${descriptor}`;
}

function checkHeader({ flags, name, superName, interfaceNames }: ClassFile): void {
  wellFormed(superName !== null, 'Invalid superclass index 0');
  const names = [name, superName, ...interfaceNames];
  wellFormed(!names.some((each) => each[0] === '['), 'Bad class name');
  const isOpen = (flags & (Flag.interface | Flag.abstract)) !== 0;
  wellFormed(!isOpen || !(flags & Flag.final), 'Illegal class modifiers');
  wellFormed(
    !(flags & Flag.interface) || superName === 'java/lang/Object',
    'Interfaces must have java.lang.Object as superclass',
  );
  checkDistinct('interface name', interfaceNames);
}

function checkField(file: ClassFile, field: MemberInfo): void {
  const { flags, name, descriptor } = field;
  wellFormed(isMemberName(name, true), `Illegal field name "${name}"`);
  wellFormed(isFieldDescriptor(descriptor), `Field "${name}" has illegal signature`);
  const isLegal =
    hasOneVisibility(flags) &&
    !(flags & Flag.final && flags & Flag.volatile) &&
    !(file.flags & Flag.interface && !(flags & Flag.static));
  wellFormed(isLegal, `Field "${name}" has illegal modifiers`);
  if (flags & Flag.static) checkConstantValue(field);
  checkAttributes(file, field, 'field');
}

function hasLegalFlags(file: ClassFile, { flags, name }: MemberInfo): boolean {
  if (name === '<clinit>') return file.majorVersion < Version.java7 || (flags & Flag.static) !== 0;
  if (name === '<init>' && flags & (Flag.static | Flag.abstract | Flag.native)) return false;
  if (flags & Flag.abstract && flags & (Flag.static | Flag.final | Flag.native)) return false;
  return hasOneVisibility(flags) || (file.flags & Flag.interface) !== 0;
}

function checkMethod(file: ClassFile, method: MemberInfo): void {
  const { flags, name, descriptor } = method;
  wellFormed(isMemberName(name, false), `Illegal method name "${name}"`);
  const isSpecial = name === '<init>' || name === '<clinit>';
  const isLegal = isMethodDescriptor(descriptor) && (!isSpecial || descriptor.endsWith(')V'));
  wellFormed(isLegal, `Method "${name}" has illegal signature`);
  wellFormed(hasLegalFlags(file, method), `Method "${name}" has illegal modifiers`);
  const slots = parameterSlots(descriptor) + (flags & Flag.static ? 0 : 1);
  wellFormed(slots <= MAX_PARAMETER_SLOTS, 'Too many arguments in method signature');
  if (!(flags & (Flag.abstract | Flag.native))) checkCode(file, method, slots);
  else wellFormed(!method.attribute('Code'), 'Code attribute in native or abstract methods');
  checkAttributes(file, method, 'method');
}

export function checkFormat(file: ClassFile): void {
  try {
    checkPool(file);
    checkHeader(file);
    for (const field of file.fields) checkField(file, field);
    for (const method of file.methods) checkMethod(file, method);
    checkDistinct('field name and signature', file.fields.map(keyOf));
    checkDistinct('method name and signature', file.methods.map(keyOf));
    checkAttributes(file, file.attributes, 'class');
  } catch (error) {
    if (!(error instanceof MalformedClassFile)) throw error;
    throw new MalformedClassFile(`${error.message} in class file ${file.name}`);
  }
}
