/** Calling, entering and returning from methods. */
import type { Mode } from '../../instrumentation/events/mode.js';
import type { Instruction } from '../code/instruction.js';
import type { DirectCall, VirtualCall } from '../code/links.js';
import { narrow } from '../code/narrowing.js';
import type { Signature } from '../code/signature.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Value } from '../heap/values.js';
import { nullPointer } from '../java-error.js';
import type { Callable, Intrinsic } from '../loading/method.js';
import type { JavaThread } from '../threads/java-thread.js';
import { notOwner } from '../threads/monitors.js';
import type { Frame } from './frame.js';
import { acquireMonitor, isInitialized } from './object-steps.js';
import { hasRoomForLargeFrame, throwStackOverflow } from './stack-overflow.js';

/** Keeps a count a small integer. */
const MAX_CALLS = 1 << 30;

/** These two return null if the call cannot be made: it has failed, or has to be tried again. */
export function directTarget(frame: Frame, link: DirectCall): Callable | null {
  const { target, signature, hasReceiver, initializes } = link;
  if (link.calls < MAX_CALLS) link.calls++;
  if (hasReceiver && frame.peek(signature.argumentSlots - 1) === null)
    return frame.fail(nullPointer());
  return initializes === null || isInitialized(frame, initializes) ? target : null;
}

export function virtualTarget(frame: Frame, link: VirtualCall): Callable | null {
  const receiver = frame.peek(link.signature.argumentSlots - 1);
  if (receiver === null) return frame.fail(nullPointer());
  if (link.calls < MAX_CALLS) link.calls++;
  return link.targetFor(receiver.cls);
}

/** The arguments lie above the frame's top. The common counts are spelt out, since a spread call is slow. */
export function callEntry(
  frame: Frame,
  target: Callable,
  { argumentSlots, wordSlots }: Signature,
): Value {
  const { thread, slots, place, top: at } = frame;
  switch (wordSlots.length === argumentSlots ? argumentSlots : -1) {
    case 0:
      return target.entry(thread, place);
    case 1:
      return target.entry(thread, place, slots[at]);
    case 2:
      return target.entry(thread, place, slots[at], slots[at + 1]);
    case 3:
      return target.entry(thread, place, slots[at], slots[at + 1], slots[at + 2]);
    case 4:
      return target.entry(thread, place, slots[at], slots[at + 1], slots[at + 2], slots[at + 3]);
    default:
      return callWithMany(frame, target, wordSlots);
  }
}

function callWithMany(frame: Frame, target: Callable, wordSlots: readonly number[]): Value {
  const { thread, slots, place, top } = frame;
  const words: Value[] = [];
  for (let word = 0; word < wordSlots.length; word++) words.push(slots[top + wordSlots[word]]);
  return target.entry(thread, place, ...words);
}

/** The same for an intrinsic, which ignores the words that it does not take. */
export function callIntrinsic(
  frame: Frame,
  intrinsic: Intrinsic,
  { argumentSlots }: Signature,
): Value | undefined {
  const { thread, mode, slots, top: at } = frame;
  const run = intrinsic as (thread: JavaThread, mode: Mode, ...words: Value[]) => Value | undefined;
  if (argumentSlots > 5) return run(thread, mode, ...slots.slice(at, at + argumentSlots));
  return run(thread, mode, slots[at], slots[at + 1], slots[at + 2], slots[at + 3], slots[at + 4]);
}

/** Compiled code leaves a call to this step whenever any of its tests applies. */
export function enterMethod(frame: Frame, instruction: Instruction): Instruction | null {
  const { thread, caller, code, slots } = frame;
  if (code.hasLargeFrame && !hasRoomForLargeFrame(frame)) return throwStackOverflow(frame);
  if (caller.depth >= thread.depthLimit) {
    if (caller.depth >= thread.maxDepth) return throwStackOverflow(frame);
    thread.spilling = true;
    thread.suspend();
    return null;
  }
  if (code.isApplication && thread.silentMonitors.length > 0) thread.vm.monitors.unsilence(thread);
  if (code.isApplication && thread.awaitsCount) thread.vm.threads.application.entered(thread);
  if (code.freezes) slots[code.selfSlot] = slots[0];
  if (code.mayLeakFinalFields && frame.mode.orders)
    thread.vm.pipeline.constructions.begin(thread, slots[0] as HeapObject, code.method.owner);
  if (code.isSynchronized) {
    const lock = code.method.isStatic ? code.method.owner.mirror : (slots[0] as HeapObject);
    slots[code.selfSlot] = lock;
    if (!acquireMonitor(frame, lock)) return null;
  }
  return instruction.next;
}

export function returnFromMethod(frame: Frame, instruction: Instruction): null {
  const { thread, code, slots } = frame;
  const self = slots[code.selfSlot] as HeapObject;
  if (code.isSynchronized && !thread.vm.monitors.exit(thread, self)) return frame.fail(notOwner());
  if (code.freezes && frame.mode.orders) {
    const { finalFields, constructions } = thread.vm.pipeline;
    self.frozenAt = finalFields.freeze(thread);
    if (code.mayLeakFinalFields) constructions.end(self, code.method.owner, self.frozenAt);
  }
  const { kind, slots: count } = instruction.form;
  if (kind === 'J') thread.high = slots[frame.top - 1] as number;
  if (count > 0) frame.result = slots[frame.top - count];
  if (kind === 'I') frame.result = narrow(code.signature.resultKind, frame.result);
  frame.returned = true;
  return null;
}
