import type { Mode } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { Kind } from '../classfile/descriptors.js';
import type { Code } from '../code/code.js';
import type { Instruction } from '../code/instruction.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Reference, Value } from '../heap/values.js';
import { Env, raise } from '../task.js';
import { type JavaThread, Unwinding } from '../threads/java-thread.js';

/** One call of a method. Compiled code makes one whenever it has to hand the call to the interpreter. */
export class Frame {
  readonly slots: Value[];
  readonly mode: Mode;
  /** The first free slot. */
  top: number;
  instruction: Instruction;
  /**
   * The kind of result that `instruction`'s callee will return, while it is suspended. Null if the
   * instruction has not happened, and is to be run again.
   */
  awaiting: Kind | null = null;
  /** What it returned, once `returned`. */
  result: Value = null;
  returned = false;

  constructor(
    readonly thread: JavaThread,
    readonly caller: Place,
    readonly code: Code,
  ) {
    this.slots = emptySlots(code.slotCount);
    this.mode = caller.mode.callees[code.role];
    this.top = code.stackBase;
    this.instruction = code.enter;
  }

  get place(): Place {
    return this.caller.child(this.instruction.site);
  }

  get env(): Env {
    return new Env(this.thread, this.place);
  }

  push(value: Value): void {
    this.slots[this.top++] = value;
  }

  /** Pushes a value of any kind. `high` matters only for a long. */
  pushTyped(kind: Kind, value: Value, high: number): void {
    if (kind === 'V') return;
    this.slots[this.top++] = value;
    if (kind === 'J' || kind === 'D') this.slots[this.top++] = high;
  }

  /** Takes the result of the call that it awaits, unless that call is unwinding. */
  receive(result: Value): void {
    if (this.awaiting === null || this.thread.unwinding !== Unwinding.None) return;
    this.pushTyped(this.awaiting, result, this.thread.high);
    this.instruction = this.instruction.next;
    this.awaiting = null;
  }

  popInt(): number {
    return this.slots[--this.top] as number;
  }

  popReference<T extends HeapObject = HeapObject>(): T | null {
    return this.slots[--this.top] as T | null;
  }

  /** The reference that lies under `depth` other slots. */
  peek(depth: number): Reference {
    return this.slots[this.top - 1 - depth] as Reference;
  }

  /** Throws from the current instruction. A step returns the null. */
  fail(error: unknown): null {
    return raise(this.env, error);
  }

  /** Whether the pipeline must hear of the current instruction's access. */
  observesAccess(): boolean {
    if (!this.code.covered?.has(this.instruction.pc)) return this.mode.orders;
    const { pipeline } = this.thread.vm;
    if (pipeline.countsAccesses) pipeline.admission.countIfInScope(this.place, 1);
    return false;
  }

  /** Lets other threads run first, if this synchronization ends the slice. The step is then run again. */
  isPreempted(): boolean {
    const preempted = this.thread.spendSynchronization(this.mode);
    if (preempted) this.thread.suspend();
    return preempted;
  }
}

/**
 * V8 allocates a literal in line, unless it is all constants. The slots to spare are for
 * `callIntrinsic`, which reads past the arguments.
 */
function emptySlots(count: number, _: Value = null): Value[] {
  if (count <= 5) return [_, _, _, _, _, _, _, _, _, _];
  if (count <= 13) return [_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _];
  const slots = [_, _, _, _];
  while (slots.length < count + 5) slots.push(_, _, _, _);
  return slots;
}
