/** Writes constants, locals, stack shuffles and arithmetic. */
import type { Kind } from '../classfile/descriptors.js';
import {
  NARROWING,
  type Operands,
  type Operation,
  OPERATIONS,
  type Shuffle,
  substitute,
} from '../code/operations.js';
import type { TypedValue } from '../heap/boxing.js';
import type { Constant } from '../linking/constants.js';
import { numberLiteral } from './source-writer.js';
import type { Translation } from './translation.js';

export function narrowed(kind: Kind, value: string): string {
  const narrowing = NARROWING[kind];
  return narrowing === undefined ? value : substitute(narrowing, { a: value });
}

export function constant({ stack, instruction }: Translation): void {
  const { kind } = instruction.form;
  stack.push(kind, kind === 'L' ? 'null' : numberLiteral(instruction.operand));
}

export function pushKnownValue(translation: Translation, { kind, value, high }: TypedValue): void {
  const { stack, out } = translation;
  if (kind === 'L' && value !== null) translation.pushNonNull(out.value(value));
  else stack.push(kind, out.value(value), numberLiteral(high));
}

export function loadConstant(translation: Translation): void {
  const { instruction, out } = translation;
  const link = instruction.link as Constant;
  if (link.linked !== undefined) {
    translation.openGroup = null;
    out.line(`sync.acquire(thread, ${out.constant(link.linked, 'linked')});`);
  }
  pushKnownValue(translation, link);
}

export function load({ stack, activation, instruction: { form, operand } }: Translation): void {
  stack.push(form.kind, activation.local(operand), activation.local(operand + 1));
}

/** A load puts the local's own name on the stack, so such entries must be copied before it changes. */
export function assignLocal(translation: Translation, slot: number, value: string): void {
  const { stack, out, facts } = translation;
  const name = translation.activation.local(slot);
  if (stack.slots.includes(name)) {
    const saved = out.temporary(name);
    stack.slots = stack.slots.map((entry) => (entry === name ? saved : entry));
  }
  out.line(`${name} = ${value};`);
  facts.assign(name, value);
  if (translation.openGroup?.holder === name) translation.openGroup = null;
}

export function store(translation: Translation): void {
  const { form, operand } = translation.instruction;
  const { stack } = translation;
  if (form.kind !== 'J') return assignLocal(translation, operand, stack.pop(form.kind).low);
  assignLocal(translation, operand + 1, stack.popSlot());
  assignLocal(translation, operand, stack.popSlot());
}

export function increment(translation: Translation): void {
  const { operand, extra } = translation.instruction;
  const name = translation.activation.local(operand);
  assignLocal(translation, operand, `(${name} + ${numberLiteral(extra)}) | 0`);
}

export function shuffle({ stack, instruction }: Translation): void {
  const { pops, pushes } = instruction.form.shuffle as Shuffle;
  const popped = stack.popSlots(pops);
  stack.slots.push(...pushes.map((index) => popped[index]));
}

export function popOperands({ stack }: Translation, { operands }: Operation): Operands {
  const second = operands.length > 1 ? stack.pop(operands[1]) : undefined;
  const first = stack.pop(operands[0]);
  return { a: first.low, A: first.high, b: second?.low, B: second?.high };
}

export function operate(translation: Translation, operation: Operation): void {
  const { out, stack } = translation;
  const operands = popOperands(translation, operation);
  if (operation.result === 'V') return;
  if (operation.failsIf !== undefined && !/^[1-9]\d*$/.test(operands.b as string)) {
    out.line(`if (${substitute(operation.failsIf, operands)}) ${translation.failure()}`);
  }
  const low = out.temporary(substitute(operation.low, operands));
  const high =
    operation.high === undefined
      ? undefined
      : out.temporary(substitute(operation.high, { ...operands, low }));
  const { a = '0', b = '0' } = operands;
  const steady = translation.loop?.steady;
  if (operation === OPERATIONS.iadd) steady?.noteSum(low, a, b, 1);
  else if (operation === OPERATIONS.isub) steady?.noteSum(low, a, b, -1);
  else if (operation === OPERATIONS.imul) steady?.noteFunction(low, a, b);
  stack.push(operation.result, low, high);
}
