/** Writes the casts, boxing and widening between a lambda's interface and its implementation. */
import { type CodeWriter, prefixOf } from '../classfile/class-writer.js';
import {
  BOX_CLASSES,
  classNameOf,
  KIND_IN_BOX,
  kindOf,
  PRIMITIVE_NAMES,
  type PrimitiveKind,
  slotsOf,
} from '../classfile/descriptors.js';

const OBJECT = 'Ljava/lang/Object;';

function isReference(type: string): boolean {
  return kindOf(type) === 'L';
}

/** The primitive type that a box class holds. */
function primitiveIn(type: string): PrimitiveKind | undefined {
  return KIND_IN_BOX.get(classNameOf(type));
}

function widen(code: CodeWriter, from: string, to: string): void {
  const [source, target] = [from, to].map((type) => prefixOf(kindOf(type)));
  if (source !== target) code.op(`${source}2${target}`);
}

function cast(code: CodeWriter, from: string, to: string): void {
  if (from !== to && to !== OBJECT) code.type('checkcast', classNameOf(to));
}

function box(code: CodeWriter, from: PrimitiveKind, to: string): void {
  const kind = primitiveIn(to) ?? from;
  widen(code, from, kind);
  code.invoke('invokestatic', BOX_CLASSES[kind], 'valueOf', `(${kind})L${BOX_CLASSES[kind]};`);
}

function unbox(code: CodeWriter, from: string, to: PrimitiveKind): void {
  const held = primitiveIn(from);
  const kind = held ?? to;
  const owner =
    held !== undefined || kind === 'Z' || kind === 'C' ? BOX_CLASSES[kind] : 'java/lang/Number';
  cast(code, from, `L${owner};`);
  code.invoke('invokevirtual', owner, `${PRIMITIVE_NAMES[kind]}Value`, `()${kind}`);
  widen(code, kind, to);
}

/** Converts the value on the stack. A reference is first cast to `enforced`, if that is one. */
export function convert(code: CodeWriter, from: string, to: string, enforced: string): void {
  if (to === 'V') {
    if (from !== 'V') code.op(slotsOf(kindOf(from)) === 2 ? 'pop2' : 'pop');
  } else if (!isReference(from)) {
    if (isReference(to)) box(code, from as PrimitiveKind, to);
    else widen(code, from, to);
  } else {
    const known = isReference(enforced) ? enforced : from;
    cast(code, from, known);
    if (!isReference(to)) unbox(code, known, to as PrimitiveKind);
    else if (known === OBJECT) cast(code, known, to);
  }
}
