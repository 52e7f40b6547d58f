/**
 * Which constructors may let `this` out before they end: see `memory-model/constructions.ts`. Any use
 * of it counts, but for reaching one of its fields and calling another constructor on it. Whether the
 * object then really comes to another thread is found out as the program runs.
 */
import { Edition } from '../../instrumentation/events/edition.js';
import { Flag } from '../classfile/access-flags.js';
import { readCode } from '../classfile/attributes.js';
import type { ConstantPool } from '../classfile/constant-pool.js';
import { stackEffectOf } from '../inspection/stack-effect.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import { decodeAll, type Decoded, successorPcs } from './decode.js';
import { Op } from './forms.js';

/** For each slot of the operand stack, whether it holds `this`. */
type Stack = boolean[];

function pop(stack: Stack, slots: number): Stack {
  return stack.splice(Math.max(0, stack.length - slots));
}

/** Applies the instruction to the stack. Returns whether it lets `this` out. */
function step(stack: Stack, instruction: Decoded, pool: ConstantPool): boolean {
  const { form, operand } = instruction;
  if (form.op === Op.Load) {
    for (let slot = operand; slot < operand + form.slots; slot++) stack.push(slot === 0);
    return false;
  }
  if (form.op === Op.Store) return pop(stack, form.slots).includes(true);
  if (form.shuffle !== null) {
    const popped = pop(stack, form.shuffle.pops);
    stack.push(...form.shuffle.pushes.map((index) => popped[index]));
    return false;
  }
  const { takes, gives } = stackEffectOf(instruction, pool);
  const slots = takes.reduce((sum, each) => sum + each, 0);
  const operands = pop(stack, slots);
  stack.push(...new Array<boolean>(gives).fill(false));
  const keepsReceiver =
    form.op === Op.GetField ||
    form.op === Op.PutField ||
    (form.op === Op.InvokeSpecial && pool.member(operand).name === '<init>');
  return operands.includes(true, keepsReceiver ? 1 : 0);
}

/** Each instruction is visited once, with the stack of the first path to it. */
function leaksThis({ info, version }: Method): boolean {
  const { bytes, handlers } = readCode(info);
  const instructions = decodeAll(bytes);
  const stacks = new Map<number, Stack>([[0, []]]);
  for (const { handler } of handlers) stacks.set(handler, [false]);
  for (const [pc, stack] of stacks) {
    const instruction = instructions.get(pc);
    if (instruction === undefined) continue;
    if (step(stack, instruction, version.pool)) return true;
    for (const next of successorPcs(instruction, pc)) {
      if (!stacks.has(next)) stacks.set(next, [...stack]);
    }
  }
  return false;
}

/** The JDK's constructors are taken to keep `this` to themselves. */
function mayLeakThis(cls: JavaClass | null): boolean {
  if (cls === null || cls.jdk) return false;
  const constructors = cls.methods.filter(
    (each) => each.name === '<init>' && !each.has(Flag.native),
  );
  return constructors.some(leaksThis) || mayLeakThis(cls.superclass);
}

/** Whether another thread may come to the final fields that the class declares before their freeze. */
export function mayLeakFinalFields(cls: JavaClass): boolean {
  if (!cls.vm.pipeline.enabled || cls.vm.edition === Edition.First) return false;
  return cls.declaredFields.some((field) => field.isFinal && !field.isStatic) && mayLeakThis(cls);
}

/** A constructor that leaves them to another one, as `this(...)` does, has no part in their freeze. */
export function setsFinalFields({ info, version, owner }: Method): boolean {
  const isFinal = (name: string): boolean =>
    owner.declaredFields.some((field) => field.isFinal && field.name === name);
  return [...decodeAll(readCode(info).bytes).values()].some(
    ({ form, operand }) => form.op === Op.PutField && isFinal(version.pool.member(operand).name),
  );
}
