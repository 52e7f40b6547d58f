/** Verification by type checking (JVMS 4.10.1): one pass, against the frames of the stack map. */
import { covers } from '../classfile/attributes.js';
import { branchTargets, type Decoded, fallsThrough } from '../code/decode.js';
import { Op } from '../code/forms.js';
import { demand } from './fault.js';
import type { MethodCheck } from './method-check.js';
import { readStackMap } from './stack-map.js';
import type { TypeFrame } from './type-frame.js';
import { applyRule } from './type-rules.js';
import type { Type } from './types.js';

const IN_STACK_MAP = 'for the stackmap frame';

function flowInto(
  check: MethodCheck,
  frame: TypeFrame,
  stack: readonly Type[],
  declared: TypeFrame | undefined,
): void {
  demand(declared !== undefined, 'Expecting a stackmap frame at branch target');
  const matches =
    stack.length === declared.stack.length &&
    (declared.thisUninitialized || !frame.thisUninitialized);
  demand(matches, 'Inconsistent stackmap frames');
  check.spend(declared.size + 1);
  for (let index = 0; index < declared.locals.length; index++)
    check.assign(frame.local(index), declared.locals[index], IN_STACK_MAP);
  for (let index = 0; index < stack.length; index++)
    check.assign(stack[index], declared.stack[index], IN_STACK_MAP);
}

export function checkTypes(check: MethodCheck): void {
  const { code, instructions } = check;
  const declared = readStackMap(check);
  let frame = check.firstFrame();
  let isReached = true;
  /** Handlers see only the locals, so they need checking only where those or the range are new. */
  let localsChanged = true;
  for (let pc = 0; pc < code.bytes.length;) {
    check.pc = pc;
    const here = declared.get(pc);
    if (isReached && here !== undefined) flowInto(check, frame, frame.stack, here);
    demand(isReached || here !== undefined, 'Expecting a stack map frame');
    if (here !== undefined) frame = here.copy();

    check.spend(code.handlers.length);
    for (const handler of code.handlers) {
      const isNews = localsChanged || here !== undefined || pc === handler.start;
      if (isNews && covers(handler, pc))
        flowInto(check, frame, [check.caughtType(handler)], declared.get(handler.handler));
    }

    const instruction = instructions[pc] as Decoded;
    const { op } = instruction.form;
    demand(op !== Op.Jsr && op !== Op.Ret, 'Bad instruction: a subroutine in a class this new');
    applyRule(check, frame, instruction);
    for (const target of branchTargets(instruction))
      flowInto(check, frame, frame.stack, declared.get(target));
    isReached = fallsThrough(op);
    localsChanged = op === Op.Store || op === Op.InvokeSpecial || op === Op.New;
    pc += instruction.length;
  }
  demand(!isReached, 'Control flow falls through code end');
}
