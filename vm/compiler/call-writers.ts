/** Writes calls, and a method's own start and end. */
import { DirectCall, OperationCall, type VirtualCall } from '../code/links.js';
import { vtableIndexOf } from '../linking/selection.js';
import { Method } from '../loading/method.js';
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
  const { out, stack, instruction, liveness } = translation;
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
  const result = out.temporary(
    `${target}.entry(${['thread', translation.place, ...words].join(', ')})`,
  );
  translation.endSpan();
  const locals = liveness.at(instruction.pc);
  out.line(
    `if (thread.unwinding !== ${Unwinding.None}) ${translation.exit({ instruction, locals, stack: stack.slots, awaiting: resultKind })}`,
  );
  stack.push(resultKind, result, resultKind === 'J' ? out.temporary('thread.high') : undefined);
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
