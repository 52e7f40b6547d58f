/** Makes the interpreter's steps from the expressions in `operations.ts`. */
import { slotsOf } from '../classfile/descriptors.js';
import type { Step } from '../code/instruction.js';
import { LONG_MATH } from '../code/long-math.js';
import type { Operation } from '../code/operations.js';
import { evaluate } from '../generated-code.js';
import { JavaError } from '../java-error.js';
import { goTo } from './control-steps.js';

const SCOPE = {
  ...LONG_MATH,
  goTo,
  divisionByZero: () => new JavaError('java/lang/ArithmeticException', '/ by zero'),
};

const steps = new Map<Operation, Step>();

function popOperands({ operands }: Operation): string[] {
  const count = operands.reduce((sum, kind) => sum + slotsOf(kind), 0);
  const lines = ['const { slots } = frame;', `const base = (frame.top -= ${count});`];
  let slot = 0;
  operands.forEach((kind, position) => {
    const name = 'ab'[position];
    lines.push(`const ${name} = slots[base + ${slot}];`);
    if (kind === 'J') lines.push(`const ${name.toUpperCase()} = slots[base + ${slot + 1}];`);
    slot += slotsOf(kind);
  });
  return lines;
}

function stepOf(operation: Operation, finish: () => string[]): Step {
  let step = steps.get(operation);
  if (step === undefined) {
    const body = [...popOperands(operation), ...finish()].join('\n');
    step = evaluate<Step>(`function step(frame, instruction) {\n${body}\n}`, SCOPE);
    steps.set(operation, step);
  }
  return step;
}

export function operationStep(operation: Operation): Step {
  const { failsIf, low, high, result } = operation;
  return stepOf(operation, () => [
    failsIf === undefined ? '' : `if (${failsIf}) return frame.fail(divisionByZero());`,
    `const low = ${low};`,
    'slots[base] = low;',
    high === undefined ? '' : `slots[base + 1] = ${high};`,
    `frame.top = base + ${slotsOf(result)};`,
    'return instruction.next;',
  ]);
}

export function conditionStep(condition: Operation): Step {
  return stepOf(condition, () => [
    `return ${condition.low} ? goTo(frame, instruction) : instruction.next;`,
  ]);
}
