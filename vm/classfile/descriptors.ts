/** Field and method descriptors (JVMS 4.3). */
import { MalformedClassFile } from './byte-reader.js';

export type PrimitiveKind = 'Z' | 'B' | 'C' | 'S' | 'I' | 'J' | 'F' | 'D';
/** The first letter of a descriptor, with `L` for arrays too. */
export type Kind = PrimitiveKind | 'L' | 'V';

export const PRIMITIVE_NAMES: Readonly<Record<PrimitiveKind | 'V', string>> = {
  Z: 'boolean',
  B: 'byte',
  C: 'char',
  S: 'short',
  I: 'int',
  J: 'long',
  F: 'float',
  D: 'double',
  V: 'void',
};

/** As the JDK's method names spell the types: `getInt`. */
export const CAPITALIZED_NAMES = Object.entries(PRIMITIVE_NAMES)
  .filter(([kind]) => kind !== 'V')
  .map(([kind, name]) => [kind as Kind, name[0].toUpperCase() + name.slice(1)] as const);

export const BOX_CLASSES: Readonly<Record<PrimitiveKind, string>> = {
  Z: 'java/lang/Boolean',
  B: 'java/lang/Byte',
  C: 'java/lang/Character',
  S: 'java/lang/Short',
  I: 'java/lang/Integer',
  J: 'java/lang/Long',
  F: 'java/lang/Float',
  D: 'java/lang/Double',
};

export function kindOf(descriptor: string): Kind {
  return descriptor[0] === '[' ? 'L' : (descriptor[0] as Kind);
}

/** How many local variables or operand stack entries a value takes. */
export function slotsOf(kind: Kind): number {
  if (kind === 'V') return 0;
  return kind === 'J' || kind === 'D' ? 2 : 1;
}

/** `Ljava/lang/String;` gives `java/lang/String`. An array class is named by its descriptor. */
export function classNameOf(descriptor: string): string {
  return descriptor[0] === 'L' ? descriptor.slice(1, -1) : descriptor;
}

export function descriptorOf(className: string): string {
  return className[0] === '[' ? className : `L${className};`;
}

export function dotted(internalName: string): string {
  return internalName.replaceAll('/', '.');
}

export function slashed(binaryName: string): string {
  return binaryName.replaceAll('.', '/');
}

/** As the source spells the type: `java.lang.String[]`. */
export function sourceNameOf(descriptor: string): string {
  if (descriptor[0] === '[') return `${sourceNameOf(descriptor.slice(1))}[]`;
  const kind = kindOf(descriptor);
  return kind === 'L' ? dotted(classNameOf(descriptor)) : PRIMITIVE_NAMES[kind];
}

export interface MethodDescriptor {
  readonly parameters: readonly string[];
  readonly result: string;
}

export function parseMethodDescriptor(descriptor: string): MethodDescriptor {
  const parameters = [];
  let at = 1;
  while (descriptor[at] !== ')') {
    const start = at;
    while (descriptor[at] === '[') at++;
    at = descriptor[at] === 'L' ? descriptor.indexOf(';', at) + 1 : at + 1;
    if (at === 0 || at >= descriptor.length) {
      throw new MalformedClassFile(`Illegal method descriptor ${descriptor}`);
    }
    parameters.push(descriptor.slice(start, at));
  }
  return { parameters, result: descriptor.slice(at + 1) };
}

export function parameterSlots(descriptor: string): number {
  const { parameters } = parseMethodDescriptor(descriptor);
  return parameters.reduce((sum, parameter) => sum + slotsOf(kindOf(parameter)), 0);
}

export const MAX_DIMENSIONS = 255;

const NAME = '[^.;[]+';
const TYPE = String.raw`\[{0,${MAX_DIMENSIONS}}(?:[ZBCSIJFD]|L${NAME};)`;
const CLASS_NAME = new RegExp(`^${NAME}$`);
const FIELD_NAME = /^[^.;[/]+$/;
const METHOD_NAME = /^(?:[^.;[/<>]+|<init>|<clinit>)$/;
const FIELD_DESCRIPTOR = new RegExp(`^${TYPE}$`);
const METHOD_DESCRIPTOR = new RegExp(String.raw`^\((?:${TYPE})*\)(?:V|${TYPE})$`);

export function isClassName(text: string): boolean {
  return CLASS_NAME.test(text);
}

/** JVMS 4.2.2. */
export function isMemberName(text: string, ofField: boolean): boolean {
  return (ofField ? FIELD_NAME : METHOD_NAME).test(text);
}

export function isFieldDescriptor(text: string): boolean {
  return FIELD_DESCRIPTOR.test(text);
}

export function isMethodDescriptor(text: string): boolean {
  return METHOD_DESCRIPTOR.test(text);
}

/** As HotSpot names a method in a linkage error: `'int a.B.size(long)'`. */
export function describeMethod(className: string, name: string, descriptor: string): string {
  const { parameters, result } = parseMethodDescriptor(descriptor);
  const list = parameters.map(sourceNameOf).join(', ');
  return `'${sourceNameOf(result)} ${dotted(className)}.${name}(${list})'`;
}

/** The primitive type that each box class holds. */
export const KIND_IN_BOX: ReadonlyMap<string, PrimitiveKind> = new Map(
  Object.entries(BOX_CLASSES).map(([kind, name]) => [name, kind as PrimitiveKind]),
);
