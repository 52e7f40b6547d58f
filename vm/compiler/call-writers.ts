/** Writes calls, and a method's own start and end. */
import { DirectCall, OperationCall, type VirtualCall } from '../code/links.js';
import { vtableIndexOf } from '../linking/selection.js';
import { Method } from '../loading/method.js';
import { enterMonitor } from './object-writers.js';
import type { Translation } from './translation.js';
import { narrowed, operate } from './value-writers.js';

function directTarget(
  translation: Translation,
  { target, hasReceiver, initializes }: DirectCall,
  receiver: string,
): string {
  if (hasReceiver) translation.requireNonNull(receiver);
  if (initializes !== null) translation.requireInitialized(initializes);
  translation.hooks.willCall(target);
  return translation.out.constant(target, target instanceof Method ? target.name : 'callSite');
}

function virtualTarget(translation: Translation, link: VirtualCall, receiver: string): string {
  const { method } = link;
  translation.requireNonNull(receiver);
  translation.hooks.willCall(link.lastTarget);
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
  const words = wordSlots.map((slot) => slots[slot]);
  const result = out.temporary(
    `${target}.entry(${['thread', translation.place, ...words].join(', ')})`,
  );
  const locals = liveness.at(instruction.pc);
  out.line(
    `if (thread.unwinding !== 0) ${translation.exit({ instruction, locals, stack: stack.slots, awaiting: resultKind })}`,
  );
  stack.push(resultKind, result, resultKind === 'J' ? out.temporary('thread.high') : undefined);
}

/** The compiled form of the interpreter's `enterMethod`, which it leaves every unusual case to. */
export function enterMethod(translation: Translation): void {
  const { code, out } = translation;
  const locals = code.signature.wordSlots.reduce((set, slot) => set | (1n << BigInt(slot)), 0n);
  const exit = (): string => translation.exit({ instruction: code.enter, locals, stack: [] });
  out.line(
    `if (caller.depth >= thread.${code.isApplication ? 'applicationDepthLimit' : 'depthLimit'}) ${exit()}`,
  );
  if (!code.freezes && !code.isSynchronized) return;
  const self = `l${code.selfSlot}`;
  out.line(`${self} = ${code.method.isStatic ? out.value(code.method.owner.mirror) : 'l0'};`);
  if (code.isSynchronized) enterMonitor(translation, self, exit);
}

export function returnFromMethod(translation: Translation): void {
  const { code, out, stack, instruction } = translation;
  const { kind } = instruction.form;
  const self = `l${code.selfSlot}`;
  const { low, high } = stack.pop(kind);
  if (code.isSynchronized) out.line(`if (!monitors.exit(thread, ${self})) ${translation.retry()}`);
  if (code.freezes)
    translation.when(
      translation.modeHas('orders'),
      () => `${self}.frozenAt = finalFields.freeze(thread);`,
    );
  if (kind === 'J') out.line(`thread.high = ${high};`);
  out.line(`return ${kind === 'V' ? 'null' : narrowed(code.signature.resultKind, low)};`);
}
