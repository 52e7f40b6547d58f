/**
 * Hand-made release and acquire accesses, such as `releaseFence(); flag = 1;`. In a method that calls
 * a fence, a plain field carries the fences' ordering as an opaque one does. It is still checked,
 * since JLS 17.4.5 makes it a race, but the data that it publishes is not.
 */
import { opcodeOf } from '../classfile/opcodes.js';
import type { Code } from './code.js';

const CALLS = new Set([opcodeOf('invokestatic'), opcodeOf('invokevirtual')]);
const FENCE_CLASSES = new Set([
  'java/lang/invoke/VarHandle',
  'sun/misc/Unsafe',
  'jdk/internal/misc/Unsafe',
]);
const SUFFIX = 'Fence';

export function callsFence(code: Code): boolean {
  const { pool } = code.method.version;
  if (!pool.mayMention(SUFFIX)) return false;
  return code.allInstructions().some(({ pc, operand }) => {
    if (!CALLS.has(code.attribute.bytes[pc])) return false;
    const { classIndex, name } = pool.member(operand);
    return name.endsWith(SUFFIX) && FENCE_CLASSES.has(pool.className(classIndex));
  });
}
