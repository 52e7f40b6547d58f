/** Says what was null, in the words of HotSpot's helpful `NullPointerException` messages (JEP 358). */
import {
  classNameOf,
  descriptorOf,
  dotted,
  parseMethodDescriptor,
  PRIMITIVE_NAMES,
  slotsOf,
  sourceNameOf,
} from '../classfile/descriptors.js';
import { opcodeOf } from '../classfile/opcodes.js';
import type { Decoded } from '../code/decode.js';
import { Op } from '../code/forms.js';
import { CALLS } from '../code/op-groups.js';
import type { Method } from '../loading/method.js';
import { DataFlow, type Origins } from './data-flow.js';
import { MethodGraph } from './method-graph.js';
import { localName } from './source-expression.js';

/** How many fields and elements deep an expression is spelt out. */
const MAX_DETAIL = 5;
const FIXED_ACTIONS: Readonly<Partial<Record<Op, string>>> = {
  [Op.ArrayLength]: 'read the array length',
  [Op.Throw]: 'throw exception',
  [Op.MonitorEnter]: 'enter synchronized block',
  [Op.MonitorExit]: 'exit synchronized block',
};

function shortName(descriptor: string): string {
  return sourceNameOf(descriptor).replace(/^java\.lang\.(Object|String)\b/, '$1');
}

function elementName({ form: { kind } }: Decoded): string {
  if (kind === 'L') return 'object';
  return kind === 'B' ? 'byte/boolean' : PRIMITIVE_NAMES[kind];
}

class NullPointerAnalysis {
  private readonly graph: MethodGraph;
  private readonly flow: DataFlow;

  constructor(private readonly method: Method) {
    this.graph = new MethodGraph(method);
    this.flow = new DataFlow(this.graph, false);
  }

  messageAt(pc: number): string | null {
    const action = this.action(this.graph.at(pc));
    if (action === undefined) return null;
    const origins = this.flow.operandsOf(pc)[0] ?? [];
    const expression = this.expression(origins, pc, MAX_DETAIL);
    if (expression === undefined) return `Cannot ${action}`;
    const what = CALLS.includes(this.graph.at(origins[0]).form.op) ? 'the return value of ' : '';
    return `Cannot ${action} because ${what}"${expression}" is null`;
  }

  private action(instruction: Decoded): string | undefined {
    const { op } = instruction.form;
    const name = (): string => this.method.info.pool.member(instruction.operand).name;
    if (op === Op.ArrayLoad) return `load from ${elementName(instruction)} array`;
    if (op === Op.ArrayStore) return `store to ${elementName(instruction)} array`;
    if (op === Op.GetField) return `read field "${name()}"`;
    if (op === Op.PutField) return `assign field "${name()}"`;
    // At a constructor call or a static one, the program itself has made the exception.
    if (CALLS.includes(op) && op !== Op.InvokeStatic && name() !== '<init>')
      return `invoke "${this.callee(instruction)}"`;
    return FIXED_ACTIONS[op];
  }

  private callee({ operand }: Decoded): string {
    const { pool } = this.method.info;
    const { classIndex, name, descriptor } = pool.member(operand);
    const owner = descriptorOf(pool.className(classIndex));
    const parameters = parseMethodDescriptor(descriptor).parameters.map(shortName);
    return `${owner[0] === '[' ? dotted(classNameOf(owner)) : shortName(owner)}.${name}(${parameters.join(', ')})`;
  }

  /** The source of a value that is used at `user`, if one instruction produces it on every path. */
  private expression(origins: Origins, user: number, detail: number): string | undefined {
    if (origins.length !== 1 || detail === 0) return undefined;
    const [pc] = origins;
    const instruction = this.graph.at(pc);
    const { form, operand } = instruction;
    const { pool } = this.method.info;
    const inner = (position: number, depth = detail - 1): string | undefined =>
      this.expression(this.flow.operandsOf(pc)[position], pc, depth);
    switch (form.op) {
      case Op.Constant:
        return form.kind === 'L' ? 'null' : String(operand);
      case Op.Load:
        return localName(this.graph, operand, pc) ?? this.slotName(operand, user);
      case Op.ArrayLoad: {
        const isSpeltOut = ['iaload', 'aaload'].some(
          (each) => this.graph.code.bytes[pc] === opcodeOf(each),
        );
        return isSpeltOut ? `${inner(0) ?? '...'}[${inner(1, detail) ?? '...'}]` : undefined;
      }
      case Op.GetStatic: {
        const { classIndex, name } = pool.member(operand);
        return `${shortName(descriptorOf(pool.className(classIndex)))}.${name}`;
      }
      case Op.GetField:
        return [inner(0), pool.member(operand).name].filter(Boolean).join('.');
      default:
        return CALLS.includes(form.op) ? this.callee(instruction) : undefined;
    }
  }

  /** Without debugging information. A parameter that has been assigned counts as a local. */
  private slotName(slot: number, user: number): string {
    const { graph, method } = this;
    const isAssigned = graph
      .find(Op.Store)
      .some((pc) => pc < user && graph.at(pc).operand === slot && graph.after(pc).has(user));
    if (isAssigned || slot >= method.signature.argumentSlots) return `<local${slot}>`;
    let position = method.isStatic ? 1 : 0;
    let first = 0;
    for (const kind of method.signature.argumentKinds) {
      if (first >= slot) break;
      first += slotsOf(kind);
      position++;
    }
    return position === 0 ? 'this' : `<parameter${position}>`;
  }
}

/** Null unless the instruction at `pc` is one that throws for a null operand. */
export function nullPointerMessage(method: Method, pc: number): string | null {
  return pc < 0 ? null : new NullPointerAnalysis(method).messageAt(pc);
}
