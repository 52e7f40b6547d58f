/** The attributes that the VM itself reads (JVMS 4.7). */
import { type ByteReader, MalformedClassFile, wellFormed } from './byte-reader.js';
import { Attributed, type ClassFile, type MemberInfo } from './class-file.js';

export interface ExceptionHandler {
  readonly start: number;
  readonly end: number;
  readonly handler: number;
  /** 0 catches everything. */
  readonly classIndex: number;
}

export function covers({ start, end }: ExceptionHandler, pc: number): boolean {
  return pc >= start && pc < end;
}

export interface CodeAttribute {
  readonly maxStack: number;
  readonly maxLocals: number;
  readonly bytes: Buffer;
  readonly handlers: readonly ExceptionHandler[];
  readonly attributes: Attributed;
}

export function readCode(method: MemberInfo): CodeAttribute {
  const reader = method.attribute('Code');
  if (reader === undefined) throw new MalformedClassFile(`Absent Code attribute in ${method.name}`);
  return {
    maxStack: reader.u2(),
    maxLocals: reader.u2(),
    bytes: reader.slice(reader.u4()),
    handlers: reader.list(() => ({
      start: reader.u2(),
      end: reader.u2(),
      handler: reader.u2(),
      classIndex: reader.u2(),
    })),
    attributes: new Attributed(method.pool, reader),
  };
}

export function lineAt(code: CodeAttribute, pc: number): number | null {
  let bestStart = -1;
  let bestLine = null;
  for (const table of code.attributes.attributes('LineNumberTable')) {
    for (let count = table.u2(); count > 0; count--) {
      const start = table.u2();
      const line = table.u2();
      if (start <= pc && start > bestStart) [bestStart, bestLine] = [start, line];
    }
  }
  return bestLine;
}

export interface BootstrapMethod {
  readonly handleIndex: number;
  readonly argumentIndexes: readonly number[];
}

export function readBootstrapMethods(file: ClassFile): BootstrapMethod[] {
  const reader = file.attributes.attribute('BootstrapMethods');
  if (reader === undefined) return [];
  return reader.list(() => ({
    handleIndex: reader.u2(),
    argumentIndexes: reader.list(() => reader.u2()),
  }));
}

export interface InnerClass {
  readonly innerIndex: number;
  /** 0 for a local or anonymous class. */
  readonly outerIndex: number;
  /** 0 for an anonymous class. */
  readonly nameIndex: number;
  readonly flags: number;
}

export function readInnerClasses(file: ClassFile): InnerClass[] {
  const reader = file.attributes.attribute('InnerClasses');
  if (reader === undefined) return [];
  return reader.list(() => ({
    innerIndex: reader.u2(),
    outerIndex: reader.u2(),
    nameIndex: reader.u2(),
    flags: reader.u2(),
  }));
}

/** An attribute that is a list of constant pool indexes, such as `NestMembers` or `Exceptions`. */
export function readIndexes(owner: Attributed, name: string): number[] | undefined {
  const reader = owner.attribute(name);
  return reader?.list(() => reader.u2());
}

/** No compiler nests annotations near this deep, and the reader recurses. */
const MAX_ANNOTATION_DEPTH = 255;

function skipElementValue(reader: ByteReader, depth: number): void {
  wellFormed(depth < MAX_ANNOTATION_DEPTH, 'Annotations are nested too deeply');
  const tag = String.fromCharCode(reader.u1());
  if (tag === '@') readAnnotationType(reader, depth + 1);
  else if (tag === '[') reader.list(() => skipElementValue(reader, depth + 1));
  else reader.skip(tag === 'e' ? 4 : 2);
}

function readAnnotationType(reader: ByteReader, depth: number): number {
  const typeIndex = reader.u2();
  reader.list(() => {
    reader.skip(2);
    skipElementValue(reader, depth);
  });
  return typeIndex;
}

/**
 * The descriptors in an attribute such as `RuntimeVisibleAnnotations`. A malformed one has none: on
 * HotSpot, only reflection minds it.
 */
export function annotationTypes(owner: Attributed, attribute: string): string[] {
  const reader = owner.attribute(attribute);
  try {
    return reader?.list(() => owner.pool.utf8(readAnnotationType(reader, 0))) ?? [];
  } catch (error) {
    if (error instanceof MalformedClassFile) return [];
    throw error;
  }
}

function readElements(reader: ByteReader, { pool }: Attributed): Map<string, number | undefined> {
  const elements = reader.list((): [string, number | undefined] => {
    const name = pool.utf8(reader.u2());
    if (String.fromCharCode(reader.bytes[reader.offset]) !== 'I') {
      skipElementValue(reader, 0);
      return [name, undefined];
    }
    reader.skip(1);
    return [name, pool.int(reader.u2())];
  });
  return new Map(elements);
}

/** The elements that an annotation names, with the values of those that are ints. Undefined if it is absent. */
export function annotationElements(
  owner: Attributed,
  descriptor: string,
): Map<string, number | undefined> | undefined {
  if (!hasAnnotation(owner, descriptor)) return undefined;
  const reader = owner.attribute('RuntimeVisibleAnnotations') as ByteReader;
  const all = reader.list(
    () => [owner.pool.utf8(reader.u2()), readElements(reader, owner)] as const,
  );
  return new Map(all).get(descriptor);
}

export function hasAnnotation(owner: Attributed, descriptor: string): boolean {
  return annotationTypes(owner, 'RuntimeVisibleAnnotations').includes(descriptor);
}

/** By its simple name, whatever its package and retention. */
export function hasAnnotationNamed(owner: Attributed, name: string): boolean {
  return ['RuntimeVisibleAnnotations', 'RuntimeInvisibleAnnotations']
    .flatMap((attribute) => annotationTypes(owner, attribute))
    .some((descriptor) => descriptor.slice(1, -1).split(/[/$]/).at(-1) === name);
}
