/**
 * Whether two threads that both compute a value would get the same, and do no harm by it. The
 * computation may change the objects that it has made itself, such as builders, and fill other caches.
 */
import { entryOf } from '../../instrumentation/entry-of.js';
import { Op } from '../code/forms.js';
import { WRITES } from '../code/op-groups.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import { calleeAt, hasCode, isCall, memberAt } from './calls.js';
import { DataFlow, type Origins } from './data-flow.js';
import { isImmutableJdkClass } from './immutability.js';
import { MethodGraph } from './method-graph.js';
import { stackEffectOf } from './stack-effect.js';
import { testsOf } from './variable-tests.js';
import { VariableUse } from './variable-use.js';

/** JDK methods, as `class.name`, that answer differently each time. */
const VARYING = [
  /^java\/(?:util\/concurrent\/(?!Concurrent\w*Map|TimeUnit|CopyOnWrite|.*<init>)|security\/SecureRandom)/,
  /^java\/(?:util\/(?:[Rr]andom|Scanner)|io\/(?!String|ByteArray|CharArray|PrintWriter))/,
  /^java\/(?:nio\/(?:file\/Files|channels)|net\/(?!UR[IL]\.|URL(?:En|De)coder)|sql)/,
  /^java\/lang\/(?:Thread|Runtime|Process)/,
  /\.(?:random\w*|nanoTime|currentTimeMillis|now)$/,
  /^java\/util\/Date\.<init>$/,
];
/** JDK methods that change their receiver. To fill a map where it has no value is to cache. */
const CHANGING =
  /^(?:add|append|put(?!IfAbsent)|set|remove|next|clear|poll|pop|push|offer|insert|write)/;
/** JDK methods whose result is a new object, or one that leads to no change of the receiver. */
const MAKING = /^(?:\w*[iI]terator|stream|to[A-Z]\w*|clone|matcher|new\w+|duplicate|collect)$/;
/** What these run is not known. */
const CALLBACK = /^java\/util\/(?:function\/|concurrent\/Callable)/;

const MAX_METHODS = 400;
const MAX_BYTES = 8000;

/** Where an object comes from: the parameter in a slot, or a static field. A new object has none. */
type Root = number | 'static';

interface Effects {
  readonly changes: Set<Root>;
  /** The roots of its result. */
  readonly returns: Set<Root>;
  varies: boolean;
  isUnknown: boolean;
}

function noEffects(): Effects {
  return { changes: new Set(), returns: new Set(), varies: false, isUnknown: false };
}

/** The instructions from which the method can still return. The others only build an exception. */
function returningCode(graph: MethodGraph): number[] {
  const pcs = [...graph.instructions.keys()].reverse();
  const returning = new Set(graph.find(Op.Return));
  for (let before = 0; before !== returning.size;) {
    before = returning.size;
    for (const pc of pcs)
      if (graph.successors(pc).some((next) => returning.has(next))) returning.add(pc);
  }
  return [...returning];
}

/** The write is made only where its variable was found unset, and the method returns that variable. */
function fillsCache(flow: DataFlow, write: number): boolean {
  const use = new VariableUse(flow, write);
  const branches = testsOf(use).flatMap((test) => test.branches);
  return (
    use.isReturned() && branches.some(({ whenUnset, governs }) => whenUnset && governs.has(write))
  );
}

class EffectAnalysis {
  private readonly known = new Map<Method, Effects>();
  private readonly subclasses = new Map<JavaClass, JavaClass[]>();

  of(flow: DataFlow, pcs: Iterable<number>, effects = noEffects()): Effects {
    const { graph } = flow;
    for (const pc of pcs) {
      // No caller can make up for these.
      if (effects.varies || effects.changes.has('static')) break;
      const { op } = graph.at(pc).form;
      const [first = []] = flow.operandsOf(pc);
      if (isCall(graph, pc)) this.addCall(flow, pc, effects);
      else if (op === Op.Return)
        this.rootsOf(flow, first).forEach((root) => effects.returns.add(root));
      else if (WRITES.includes(op)) {
        const roots = op === Op.PutStatic ? ['static' as const] : this.rootsOf(flow, first);
        if (roots.length === 0 || fillsCache(flow, pc)) continue;
        for (const root of roots) effects.changes.add(root);
      }
    }
    return effects;
  }

  private addCall(flow: DataFlow, pc: number, effects: Effects): void {
    for (const callee of this.ofCall(flow.graph, pc)) {
      effects.varies ||= callee.varies;
      effects.isUnknown ||= callee.isUnknown;
      for (const root of this.inCaller(flow, pc, callee.changes, new Set()))
        effects.changes.add(root);
    }
  }

  private ofCall(graph: MethodGraph, pc: number): Effects[] {
    const callee = calleeAt(graph, pc);
    const { className, name } = memberAt(graph, pc);
    if (callee !== undefined && !callee.owner.jdk) {
      const targets = this.targetsOf(callee, graph.method);
      const isOpaque = !hasCode(callee) && targets.length === 0 && isResolved(graph, pc);
      return isOpaque
        ? [{ ...noEffects(), isUnknown: true }]
        : targets.map((it) => this.ofMethod(it));
    }
    const owner = callee?.owner.name ?? className;
    const effects = { ...noEffects(), isUnknown: CALLBACK.test(owner) };
    effects.varies = !effects.isUnknown && VARYING.some((each) => each.test(`${owner}.${name}`));
    if (graph.at(pc).form.op === Op.InvokeStatic || isImmutableJdkClass(owner)) return [effects];
    if (CHANGING.test(name)) effects.changes.add(0);
    if (!MAKING.test(name)) effects.returns.add(0);
    return [effects];
  }

  /** The application's methods that a call may have reached: those that have run. */
  private targetsOf(callee: Method, caller: Method): Method[] {
    const { owner, name, descriptor } = callee;
    const findSubclasses = (): JavaClass[] =>
      [...caller.owner.loader.classes.values()].filter((cls) => !cls.jdk && cls.isSubtypeOf(owner));
    const classes = callee.isOverridable ? entryOf(this.subclasses, owner, findSubclasses) : [];
    const overriding = classes.flatMap((cls) => cls.declaredMethod(name, descriptor) ?? []);
    return [...new Set([callee, ...overriding])].filter(({ code }) => code !== null);
  }

  /** A recursive call sees what is known so far. */
  private ofMethod(method: Method): Effects {
    const known = this.known.get(method);
    if (known !== undefined) return known;
    const effects = noEffects();
    const graph = new MethodGraph(method);
    if (this.known.size === MAX_METHODS || graph.code.bytes.length > MAX_BYTES)
      return { ...effects, isUnknown: true };
    this.known.set(method, effects);
    return this.of(new DataFlow(graph), returningCode(graph), effects);
  }

  /** What is reached through an object has that object's roots. */
  private rootsOf(flow: DataFlow, origins: Origins, seen = new Set<number>()): Root[] {
    return origins.flatMap((pc): Root[] => {
      if (pc < 0) return [-1 - pc];
      if (seen.has(pc)) return [];
      seen.add(pc);
      const { op } = flow.graph.at(pc).form;
      if (op === Op.GetStatic) return ['static'];
      if (op === Op.GetField || op === Op.ArrayLoad)
        return this.rootsOf(flow, flow.operandsOf(pc)[0], seen);
      if (!isCall(flow.graph, pc)) return [];
      const callees = this.ofCall(flow.graph, pc);
      return callees.flatMap(({ returns }) => this.inCaller(flow, pc, returns, seen));
    });
  }

  private inCaller(flow: DataFlow, pc: number, roots: Set<Root>, seen: Set<number>): Root[] {
    const { takes } = stackEffectOf(flow.graph.at(pc), flow.graph.method.info.pool);
    const bySlot = flow
      .operandsOf(pc)
      .flatMap((origins, at) => Array<Origins>(takes[at]).fill(origins));
    return [...roots].flatMap((root) =>
      root === 'static' ? root : this.rootsOf(flow, bySlot[root] ?? [], seen),
    );
  }
}

function isResolved(graph: MethodGraph, pc: number): boolean {
  return graph.method.version.resolved[graph.at(pc).operand] !== undefined;
}

/**
 * `beside` are the instructions that run only when the value is computed, without its own write.
 * Undefined where the code cannot be followed.
 */
export function isRepeatable(
  flow: DataFlow,
  value: Origins,
  beside: readonly number[],
): boolean | undefined {
  const receiver = flow.graph.method.isStatic ? undefined : -1;
  const sources = [...flow.sourcesOf(value)];
  if (sources.some((origin) => origin < 0 && origin !== receiver)) return false;
  const returning = new Set(returningCode(flow.graph));
  const pcs = [...sources, ...beside].filter((pc) => returning.has(pc));
  const { changes, varies, isUnknown } = new EffectAnalysis().of(flow, pcs);
  if (varies || changes.size > 0) return false;
  return isUnknown ? undefined : true;
}
