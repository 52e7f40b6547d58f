import { demand, Fault } from './fault.js';
import { isWide, SECOND_HALF, TOP, type Type } from './types.js';

export interface FrameLimits {
  readonly maxLocals: number;
  readonly maxStack: number;
}

/** The types in a frame's slots at one instruction. Locals past the end of the list are `TOP`. */
export class TypeFrame {
  constructor(
    private readonly limits: FrameLimits,
    readonly locals: Type[],
    readonly stack: Type[],
    /** Whether a constructor has yet to call `this(...)` or `super(...)`. */
    public thisUninitialized: boolean,
  ) {}

  get size(): number {
    return this.locals.length + this.stack.length;
  }

  copy(stack: readonly Type[] = this.stack): TypeFrame {
    return new TypeFrame(this.limits, this.locals.slice(), stack.slice(), this.thisUninitialized);
  }

  push(type: Type): void {
    this.stack.push(type);
    if (isWide(type)) this.stack.push(SECOND_HALF);
    demand(this.stack.length <= this.limits.maxStack, 'Operand stack overflow');
  }

  popSlot(): Type {
    const type = this.stack.pop();
    if (type === undefined) throw new Fault('Operand stack underflow');
    return type;
  }

  /** Pops a value of either size. */
  pop(): Type {
    const type = this.popSlot();
    return type === SECOND_HALF ? this.popSlot() : type;
  }

  local(index: number): Type {
    demand(index < this.limits.maxLocals, 'Illegal local variable number');
    return index < this.locals.length ? this.locals[index] : TOP;
  }

  store(index: number, type: Type): void {
    this.storeSlot(index, type);
    if (isWide(type)) this.storeSlot(index + 1, SECOND_HALF);
    if (index > 0 && isWide(this.locals[index - 1])) this.locals[index - 1] = TOP;
  }

  replace(old: Type, type: Type): void {
    for (const slots of [this.locals, this.stack]) {
      for (let at = slots.indexOf(old); at >= 0; at = slots.indexOf(old, at + 1)) slots[at] = type;
    }
  }

  private storeSlot(index: number, type: Type): void {
    demand(index < this.limits.maxLocals, 'Illegal local variable number');
    while (this.locals.length < index) this.locals.push(TOP);
    this.locals[index] = type;
  }
}
