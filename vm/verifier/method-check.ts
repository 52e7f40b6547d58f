/** What the rules share while one method is checked. */
import { type CodeAttribute, type ExceptionHandler, readCode } from '../classfile/attributes.js';
import type { ClassFile } from '../classfile/class-file.js';
import { descriptorOf, parseMethodDescriptor } from '../classfile/descriptors.js';
import type { Decoded } from '../code/decode.js';
import type { Method } from '../loading/method.js';
import { badType } from './fault.js';
import { ownTypeOf, type SubtypeClaims } from './subtype-claims.js';
import { TypeFrame } from './type-frame.js';
import {
  describeType,
  isObject,
  isWide,
  membersOf,
  SECOND_HALF,
  THROWABLE,
  TOP,
  type Type,
  typeOf,
  UNINITIALIZED_THIS,
} from './types.js';

/**
 * How many slots may be copied or compared for one method. The work can be cubic in its size, and
 * exponential in its subroutines.
 */
const WORK_LIMIT = 20_000_000;

/** The rest of the method is taken on trust. */
export class TooMuchWork {}

/** With a second slot after each long and double. */
export function inSlots(types: readonly Type[]): Type[] {
  const slots = [];
  for (const type of types) {
    slots.push(type);
    if (isWide(type)) slots.push(SECOND_HALF);
  }
  return slots;
}

export class MethodCheck {
  readonly code: CodeAttribute;
  readonly file: ClassFile;
  readonly ownType: Type;
  /** `V` if it returns nothing. */
  readonly resultType: Type;
  /** The receiver's too, in slots. */
  readonly parameterTypes: readonly Type[];
  /** By pc. Set by `decodeAll`. */
  readonly instructions: (Decoded | undefined)[];
  /** The instruction that a fault is blamed on. */
  pc = 0;
  private work = 0;

  constructor(
    readonly method: Method,
    private readonly claims: SubtypeClaims,
  ) {
    this.code = readCode(method.info);
    this.file = method.version.file;
    this.ownType = ownTypeOf(method.owner);
    this.instructions = new Array<Decoded | undefined>(this.code.bytes.length);
    const { parameters, result } = parseMethodDescriptor(method.descriptor);
    this.resultType = typeOf(result);
    this.parameterTypes = inSlots([...this.receiverType(), ...parameters.map(typeOf)]);
  }

  firstFrame(): TypeFrame {
    return new TypeFrame(this.code, [...this.parameterTypes], [], this.method.name === '<init>');
  }

  classType(index: number): Type {
    return descriptorOf(this.file.pool.className(index));
  }

  caughtType({ classIndex }: ExceptionHandler): Type {
    return classIndex === 0 ? THROWABLE : this.classType(classIndex);
  }

  /** Throws unless `from` is assignable to `to`, or may be once their classes are loaded. */
  assign(from: Type, to: Type, where: string): void {
    if (from === to || to === TOP) return;
    const mayHold =
      isObject(from) &&
      (to[0] === 'L' || to[0] === '[') &&
      membersOf(from).every((member) => this.claims.add(member, to, this.method, this.pc));
    if (!mayHold) throw badType(where, from, describeType(to));
  }

  pop(frame: TypeFrame, wanted: Type): Type {
    const type = frame.pop();
    this.assign(type, wanted, ON_STACK);
    return type;
  }

  spend(work: number): void {
    this.work += work;
    if (this.work > WORK_LIMIT) throw new TooMuchWork();
  }

  private receiverType(): Type[] {
    const { name, isStatic } = this.method;
    if (isStatic || name === '<clinit>') return [];
    return [name === '<init>' ? UNINITIALIZED_THIS : this.ownType];
  }
}

export const ON_STACK = 'on operand stack';
