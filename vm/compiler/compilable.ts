import type { Code } from '../code/code.js';
import { livenessOf } from '../code/liveness.js';

/** HotSpot's limit too. V8 would not optimize the result. */
const MAX_BYTECODE = 8000;

export function canCompile(code: Code): boolean {
  if (code.method.owner.vm.stepper?.racyAccesses.areIn(code)) return false;
  // Its variables would overflow JavaScript's stack, and only the interpreter counts them.
  if (code.hasLargeFrame) return false;
  return code.attribute.bytes.length <= MAX_BYTECODE && livenessOf(code) !== null;
}
