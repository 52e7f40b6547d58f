/** Writes calls, and a method's own start and end. */
import { DirectCall, OperationCall, type VirtualCall } from '../code/links.js';
import { vtableIndexOf } from '../linking/selection.js';
import { type Callable, Method } from '../loading/method.js';
import { findNative } from '../natives/index.js';
import { PureNative } from '../natives/native.js';
import { Unwinding } from '../threads/java-thread.js';
import { enterMonitor } from './object-writers.js';
import type { Translation } from './translation.js';
import { assignLocal, narrowed, operate } from './value-writers.js';

export function directTarget(
  translation: Translation,
  { target, hasReceiver, initializes }: DirectCall,
  receiver: string,
): string {
  if (hasReceiver) translation.requireNonNull(receiver);
  if (initializes !== null) translation.requireInitialized(initializes);
  return translation.out.constant(target, target instanceof Method ? target.name : 'callSite');
}

export function virtualTarget(
  translation: Translation,
  link: VirtualCall,
  receiver: string,
): string {
  const { method } = link;
  translation.requireNonNull(receiver);
  const lookUp = `${translation.out.constant(link, method.name)}.targetFor(${receiver}.cls)`;
  return method.owner.isInterface
    ? lookUp
    : `(${receiver}.cls.vtable[${vtableIndexOf(method)}] ?? ${lookUp})`;
}

export function invoke(translation: Translation): void {
  const { out, stack, instruction } = translation;
  const link = instruction.link as DirectCall | VirtualCall | OperationCall;
  if (link instanceof OperationCall) return operate(translation, link.operation);
  const { argumentSlots, wordSlots, resultKind } = link.signature;
  const slots = stack.popSlots(argumentSlots);
  const target =
    link instanceof DirectCall
      ? directTarget(translation, link, slots[0])
      : virtualTarget(translation, link, slots[0]);
  translation.hooks.willCall(link instanceof DirectCall ? link.target : link.lastTarget);
  const words = wordSlots.map((slot) => slots[slot]);
  const call = (callee: string): string =>
    `${callee}.entry(${['thread', translation.place, ...words].join(', ')})`;
  const result =
    link instanceof DirectCall && link.target.intrinsic
      ? callIntrinsic(translation, link.target, words, call)
      : followCall(translation, out.temporary(call(target)));
  stack.push(resultKind, result, resultKind === 'J' ? out.temporary('thread.high') : undefined);
}

/** Writes what comes after a call, and returns the name of its result. */
function followCall(translation: Translation, result: string): string {
  const { out, stack, instruction, liveness } = translation;
  const awaiting = (instruction.link as DirectCall | VirtualCall).signature.resultKind;
  const locals = liveness.at(instruction.pc);
  translation.endSpan();
  out.line(
    `if (thread.unwinding !== ${Unwinding.None}) ${translation.exit({ instruction, locals, stack: stack.slots, awaiting })}`,
  );
  return result;
}

/** The method's body is called only if its intrinsic declines, which that of a pure native never does. */
function callIntrinsic(
  translation: Translation,
  target: Callable,
  words: readonly string[],
  call: (callee: string) => string,
): string {
  const { out, mode, root } = translation;
  const method = target instanceof Method ? target : null;
  if (method !== null) root.code.relyOn(method.owner);
  const run = `${out.constant(target.intrinsic, method?.name ?? 'intrinsic')}(${['thread', mode, ...words].join(', ')})`;
  translation.openGroup = null;
  if (method !== null && findNative(method) instanceof PureNative) return out.temporary(run);
  const result = out.freshName('v');
  out.line(`var ${result} = ${run};`);
  out.nest(`if (${result} === undefined)`, () => {
    out.line(`${result} = ${call(out.constant(method?.body ?? target, 'body'))};`);
    followCall(translation, result);
  });
  return result;
}

/** A statement that leaves the whole of the current method to the interpreter. */
export function exitAtEntry(translation: Translation): string {
  const { enter, signature } = translation.code;
  const locals = signature.wordSlots.reduce((set, slot) => set | (1n << BigInt(slot)), 0n);
  return translation.exit({ instruction: enter, locals, stack: [] });
}

/** Whether the interpreter must enter the compiled method, or one of those that are inlined in it. */
export function isTooDeep({ root }: Translation): string {
  const limit = root.code.isApplication ? 'applicationDepthLimit' : 'depthLimit';
  const { height } = root.tree;
  return `caller.depth${height > 0 ? ` + ${height}` : ''} >= thread.${limit}`;
}

/** The compiled form of the interpreter's `enterMethod`, after its test of the depth. */
export function enterMethod(translation: Translation): void {
  const { code, out, activation } = translation;
  if (!code.freezes && !code.isSynchronized) return;
  const self = code.method.isStatic ? out.value(code.method.owner.mirror) : activation.local(0);
  assignLocal(translation, code.selfSlot, self);
  if (code.mayLeakFinalFields) {
    const begin = `constructions.begin(thread, ${self}, ${translation.classConstant(code.method.owner)});`;
    translation.when(translation.modeHas('orders'), () => begin);
    translation.endSpan();
  }
  if (code.isSynchronized) enterMonitor(translation, self, () => exitAtEntry(translation));
}

function returnInlined({ activation, out, facts }: Translation, low: string, high: string): void {
  const { result, suffix, code } = activation;
  activation.returns.push(facts);
  if (result === null) {
    activation.result = { low, high };
    return;
  }
  const { resultKind } = code.signature;
  if (resultKind !== 'V') out.line(`${result.low} = ${low};`);
  if (resultKind === 'J') out.line(`${result.high} = ${high};`);
  out.line(`break call${suffix};`);
}

export function returnFromMethod(translation: Translation): void {
  const { code, out, stack, instruction, activation } = translation;
  const { kind } = instruction.form;
  const self = activation.local(code.selfSlot);
  const { low, high } = stack.pop(kind);
  if (code.isSynchronized) out.line(`if (!monitors.exit(thread, ${self})) ${translation.retry()}`);
  if (code.freezes)
    translation.when(
      translation.modeHas('orders'),
      () => `${self}.frozenAt = finalFields.freeze(thread);`,
    );
  if (code.mayLeakFinalFields) {
    const end = `constructions.end(${self}, ${translation.classConstant(code.method.owner)}, ${self}.frozenAt);`;
    translation.when(translation.modeHas('orders'), () => end);
  }
  if (code.isSynchronized || code.freezes) translation.endSpan();
  const result = kind === 'V' ? 'null' : narrowed(code.signature.resultKind, low);
  if (activation.call !== null)
    return returnInlined(
      translation,
      result === low || kind === 'V' ? result : out.temporary(result),
      high,
    );
  if (kind === 'J') out.line(`thread.high = ${high};`);
  out.line(`return ${result};`);
}
