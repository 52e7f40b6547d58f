import { type Kind, slotsOf } from '../classfile/descriptors.js';

/** A value's JavaScript: a variable or a literal. `high` matters only for a long. */
export interface Operand {
  readonly low: string;
  readonly high: string;
}

/** The operand stack at compile time: for each slot, the variable or literal that holds its value. */
export class OperandStack {
  constructor(public slots: string[]) {}

  push(kind: Kind, low: string, high = '0'): void {
    if (kind !== 'V') this.slots.push(low);
    if (slotsOf(kind) === 2) this.slots.push(kind === 'J' ? high : '0');
  }

  pop(kind: Kind): Operand {
    const [low, high] = this.popSlots(slotsOf(kind));
    return { low, high };
  }

  popSlot(): string {
    return this.popSlots(1)[0];
  }

  popSlots(count: number): string[] {
    return this.slots.splice(this.slots.length - count, count);
  }
}
