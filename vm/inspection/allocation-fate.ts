/** What a method does with an object that one of its instructions makes, or gets from a call. */
import { entryOf } from '../../instrumentation/entry-of.js';
import { Op } from '../code/forms.js';
import type { Method } from '../loading/method.js';
import { DataFlow, type Origins } from './data-flow.js';
import { MethodGraph } from './method-graph.js';

const ALLOCATIONS = [Op.New, Op.NewPrimitiveArray, Op.NewReferenceArray, Op.NewMultiArray];
const CALLS = [Op.InvokeVirtual, Op.InvokeInterface, Op.InvokeSpecial, Op.InvokeStatic];
/** The origin of what is in the first local variable. */
const THIS = -1;
/** Methods whose receiver keeps their argument. */
const KEEPS_ARGUMENT = /^(?:put|add|offer|push|set|lazySet|compareAndSet|register)(?!All)/;
/** Methods that return what their receiver keeps. */
const RETURNS_KEPT = /^java\/.*(?:Map\.compute\w*|Map\.merge|ThreadLocal\.get)$/;

/** A use of the object keeps it, returns it, does neither, or makes these values lead to it too. */
type Use = 'keeps' | 'returns' | Origins;
type Operand = readonly [pc: number, position: number];

export class AllocationFates {
  private readonly graph: MethodGraph;
  private readonly flow: DataFlow;
  /** Here a value that has been through a local variable is another value. */
  private readonly expressions: DataFlow;
  private readonly uses = new Map<number, Operand[]>();

  constructor(method: Method) {
    this.graph = new MethodGraph(method);
    this.flow = new DataFlow(this.graph);
    this.expressions = new DataFlow(this.graph, false);
    for (const [pc, operands] of this.flow.uses()) {
      operands.forEach((origins, position) => {
        for (const origin of origins) entryOf(this.uses, origin, () => []).push([pc, position]);
      });
    }
  }

  /**
   * Whether the method is a helper, which makes the object for its caller. One that also keeps it, as
   * a cache does, or hands it to a task, has a use for it of its own.
   */
  isReturned(pc: number): boolean {
    if (this.isCall(pc) && RETURNS_KEPT.test(this.calleeOf(pc))) return false;
    const carriers = new Set(this.valueOf(pc));
    let isReturned = false;
    for (const carrier of carriers) {
      const uses = this.usesOf(carrier).map(([user, at]) => this.useAt(user, at, carrier));
      if (uses.includes('keeps')) return false;
      isReturned ||= uses.includes('returns');
      for (const use of uses.flat()) if (typeof use === 'number') carriers.add(use);
    }
    return isReturned;
  }

  /** The static field, or the field of `this`, that the object is stored in, if there is just one. */
  fieldOf(pc: number): string | undefined {
    const names = this.valueOf(pc)
      .flatMap((value) => this.usesOf(value))
      .filter(([user, position]) => this.storesField(user, position) && !this.hasOtherHolder(user))
      .map(([user]) => this.memberAt(user).name);
    return new Set(names).size === 1 ? names[0] : undefined;
  }

  private valueOf(pc: number): Origins {
    const constructs = this.isCall(pc) && this.memberAt(pc).name === '<init>';
    return constructs ? this.flow.operandsOf(pc)[0].filter((origin) => origin >= 0) : [pc];
  }

  private usesOf(value: number): readonly Operand[] {
    return this.uses.get(value) ?? [];
  }

  private useAt(pc: number, position: number, value: number): Use {
    const { op } = this.graph.at(pc).form;
    if (op === Op.Return) return 'returns';
    if (this.storesField(pc, position)) return 'keeps';
    if (op === Op.ArrayStore) return position === 0 ? [] : this.storeIn(pc);
    if (op === Op.InvokeDynamic) return this.isTask(pc) ? 'keeps' : [];
    return this.isCall(pc) ? this.useInCall(pc, position, value) : [];
  }

  private useInCall(pc: number, position: number, value: number): Use {
    const { className, name, descriptor } = this.memberAt(pc);
    // An object that is passed on as soon as it is made is being wrapped, and not copied.
    const isWrapped = this.expressions.operandsOf(pc)[position].includes(value);
    if (this.graph.at(pc).form.op === Op.InvokeStatic) return isWrapped ? [pc] : [];
    if (position === 0) return descriptor.endsWith(`)L${className};`) ? [pc] : [];
    if (name !== '<init>') return KEEPS_ARGUMENT.test(name) ? this.storeIn(pc) : [];
    if (!className.startsWith('java/')) return 'keeps';
    return isWrapped ? this.valueOf(pc) : [];
  }

  /** A container that the method has made itself may yet be returned. */
  private storeIn(pc: number): Use {
    const [container] = this.flow.operandsOf(pc);
    const isNew = (origin: number): boolean =>
      origin >= 0 && ALLOCATIONS.includes(this.graph.at(origin).form.op);
    return container.every(isNew) ? container : 'keeps';
  }

  /** A lambda may run on another thread, unless a collection's `forEach` is all that gets it. */
  private isTask(pc: number): boolean {
    const { descriptor } = this.graph.method.info.pool.dynamic(this.graph.at(pc).operand);
    const isLoop = ([user]: Operand): boolean =>
      this.isCall(user) && /^java\/(?!util\/stream\/).*\.forEach/.test(this.calleeOf(user));
    return !descriptor.endsWith(')Ljava/lang/String;') && !this.usesOf(pc).every(isLoop);
  }

  private storesField(pc: number, position: number): boolean {
    const { op } = this.graph.at(pc).form;
    return op === Op.PutStatic || (op === Op.PutField && position === 1);
  }

  private hasOtherHolder(store: number): boolean {
    if (this.graph.at(store).form.op === Op.PutStatic) return false;
    return (
      this.graph.method.isStatic || this.flow.operandsOf(store)[0].some((each) => each !== THIS)
    );
  }

  private isCall(pc: number): boolean {
    return CALLS.includes(this.graph.at(pc).form.op);
  }

  private calleeOf(pc: number): string {
    const { className, name } = this.memberAt(pc);
    return `${className}.${name}`;
  }

  private memberAt(pc: number): { className: string; name: string; descriptor: string } {
    const { pool } = this.graph.method.info;
    const member = pool.member(this.graph.at(pc).operand);
    return { ...member, className: pool.className(member.classIndex) };
  }
}
