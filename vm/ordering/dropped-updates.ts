/** An atomic update whose result is dropped, such as `count.incrementAndGet();`, is a quiet call. */
import { Role } from '../../instrumentation/events/mode.js';
import { isQuietIfDropped } from '../../instrumentation/policy/incidental.js';
import { opcodeOf } from '../classfile/opcodes.js';
import type { Instruction } from '../code/instruction.js';
import { MethodSite } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import { dispatch } from '../linking/selection.js';
import type { Callable, Method } from '../loading/method.js';

/** A method reference that is used as a `Runnable` just returns. */
const DROPS = new Set(['pop', 'pop2', 'return'].map(opcodeOf));

/** Stands between the call and the method, to give that its mode. */
class QuietSite extends MethodSite {
  constructor(method: Method) {
    super(method, 0, 0, Role.Quiet);
  }

  override get hidden(): boolean {
    return true;
  }
}

/** What the instruction is to call in place of `method`, if it makes such an update. */
export function droppedUpdate({ code, nextPc }: Instruction, method: Method): Callable | undefined {
  const { owner, name, isStatic, isOverridable } = method;
  const isDropped = !code.method.owner.jdk && DROPS.has(code.attribute.bytes[nextPc]);
  if (!isDropped || isStatic || owner.vm.order !== 'promised') return undefined;
  if (!isQuietIfDropped(owner.name, name)) return undefined;
  const site = new QuietSite(method);
  return {
    entry(thread, caller, ...words) {
      const target = isOverridable ? dispatch((words[0] as HeapObject).cls, method) : method;
      return target.entry(thread, caller.child(site), ...words);
    },
  };
}
