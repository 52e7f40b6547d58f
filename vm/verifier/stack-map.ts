/** Reads the `StackMapTable` attribute (JVMS 4.7.4). */
import type { ByteReader } from '../classfile/byte-reader.js';
import { Op } from '../code/forms.js';
import { demand } from './fault.js';
import { inSlots, type MethodCheck } from './method-check.js';
import { TypeFrame } from './type-frame.js';
import { NULL, SECOND_HALF, TOP, type Type, UNINITIALIZED_THIS, uninitializedAt } from './types.js';

/** By their tag. */
const PLAIN_TYPES: readonly Type[] = [TOP, 'I', 'F', 'D', 'J', NULL, UNINITIALIZED_THIS];
const OBJECT_TAG = 7;
const UNINITIALIZED_TAG = 8;

/** The first tag of each kind of frame. Those between `oneItemExtended` and `sameExtended` chop. */
const FrameTag = { oneItem: 64, reserved: 128, oneItemExtended: 247, sameExtended: 251, full: 255 };

function readType(check: MethodCheck, reader: ByteReader): Type {
  const tag = reader.u1();
  if (tag < OBJECT_TAG) return PLAIN_TYPES[tag];
  if (tag === OBJECT_TAG) return check.classType(reader.u2());
  demand(tag === UNINITIALIZED_TAG, 'StackMapTable error: bad type');
  const pc = reader.u2();
  demand(check.instructions[pc]?.form.op === Op.New, 'StackMapTable error: no new at its offset');
  return uninitializedAt(pc);
}

function readSlots(check: MethodCheck, reader: ByteReader, count: number): Type[] {
  const types = [];
  while (types.length < count) types.push(readType(check, reader));
  return inSlots(types);
}

function chop(locals: Type[], count: number): Type[] {
  let length = locals.length;
  for (let left = count; left > 0; left--) length -= locals[length - 1] === SECOND_HALF ? 2 : 1;
  demand(length >= 0, 'StackMapTable error: bad chop');
  return locals.slice(0, length);
}

/** Frames share their lists of locals, so they must be copied before they are changed. */
function readFrame(
  check: MethodCheck,
  reader: ByteReader,
  tag: number,
  last: TypeFrame,
): TypeFrame {
  const change = tag - FrameTag.sameExtended;
  let { locals } = last;
  let stack: Type[] = [];
  if (tag === FrameTag.full) {
    locals = readSlots(check, reader, reader.u2());
    stack = readSlots(check, reader, reader.u2());
  } else if (tag > FrameTag.oneItemExtended) {
    locals = change < 0 ? chop(locals, -change) : locals.concat(readSlots(check, reader, change));
  } else if (tag >= FrameTag.oneItem) {
    stack = readSlots(check, reader, 1);
  }
  const { code } = check;
  const fits = locals.length <= code.maxLocals && stack.length <= code.maxStack;
  demand(fits, 'StackMapTable error: frame is larger than the method allows');
  check.spend(locals.length);
  const thisUninitialized =
    locals.includes(UNINITIALIZED_THIS) ||
    stack.includes(UNINITIALIZED_THIS) ||
    (last.thisUninitialized &&
      (tag <= FrameTag.oneItemExtended || (change >= 0 && tag < FrameTag.full)));
  return new TypeFrame(code, locals, stack, thisUninitialized);
}

/** The frames that the compiler declared, by pc. */
export function readStackMap(check: MethodCheck): Map<number, TypeFrame> {
  const frames = new Map<number, TypeFrame>();
  const reader = check.code.attributes.attribute('StackMapTable');
  if (reader === undefined || reader.bytes.length === 0) return frames;
  let frame = check.firstFrame();
  let pc = -1;
  for (let count = reader.u2(); count > 0; count--) {
    const tag = reader.u1();
    const isShort = tag < FrameTag.reserved;
    demand(isShort || tag >= FrameTag.oneItemExtended, 'StackMapTable error: reserved frame type');
    pc += 1 + (isShort ? tag % FrameTag.oneItem : reader.u2());
    check.pc = pc;
    demand(check.instructions[pc] !== undefined, 'StackMapTable error: bad offset');
    frames.set(pc, (frame = readFrame(check, reader, tag, frame)));
  }
  return frames;
}
