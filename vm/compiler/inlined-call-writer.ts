/** Writes a callee's code in place of its call. */
import { branchTargets } from '../code/decode.js';
import { Op } from '../code/forms.js';
import { DirectCall, type VirtualCall } from '../code/links.js';
import type { JavaClass } from '../loading/java-class.js';
import { Activation } from './activation.js';
import { directTarget, enterMethod, virtualTarget } from './call-writers.js';
import { Facts } from './facts.js';
import type { InlinedTree } from './inlining.js';
import { OperandStack } from './operand-stack.js';
import { functionName } from './source-writer.js';
import type { Translation } from './translation.js';
import { assignLocal } from './value-writers.js';

/** Leaves a receiver that needs another method to the interpreter, which notes it in the link. */
function requireTarget(translation: Translation, link: VirtualCall, receiver: string): void {
  const { out, hooks } = translation;
  translation.requireNonNull(receiver);
  const differs = link.hasManyClasses
    ? `${virtualTarget(translation, link, receiver)} !== ${out.constant(link.lastTarget, 'target')}`
    : `${receiver}.cls !== ${translation.classConstant(link.lastClass as JavaClass)}`;
  out.line(`if (${differs}) ${translation.retry(() => hooks.wasOutdated())}`);
}

function passArguments(translation: Translation, values: readonly string[]): void {
  const { activation, code, out } = translation;
  const assigned = code
    .allInstructions()
    .filter(({ form }) => form.op === Op.Store || form.op === Op.Increment)
    .flatMap(({ form, operand }) => (form.slots === 2 ? [operand, operand + 1] : [operand]));
  values.forEach((value, slot) => {
    if (!assigned.includes(slot)) activation.aliases.set(slot, value);
  });
  out.variables(activation.variables);
  values.forEach((value, slot) => {
    if (assigned.includes(slot)) assignLocal(translation, slot, value);
  });
}

/** A callee with branches assigns its result, and breaks out of a labelled block. */
function writeLabelled(translation: Translation, writeBody: () => void): void {
  const { activation, code, out } = translation;
  const result = { low: out.freshName('result'), high: out.freshName('high') };
  const { resultKind } = code.signature;
  activation.result = result;
  if (resultKind !== 'V') out.variables([result.low, ...(resultKind === 'J' ? [result.high] : [])]);
  out.nest(`call${activation.suffix}:`, writeBody);
  translation.openGroup = null;
}

export function inlineCall(
  translation: Translation,
  tree: InlinedTree,
  writeBody: () => void,
): void {
  const { out, stack, instruction, activation: caller } = translation;
  const link = instruction.link as DirectCall | VirtualCall;
  const values = stack.popSlots(link.signature.argumentSlots);
  if (link instanceof DirectCall) directTarget(translation, link, values[0]);
  else requireTarget(translation, link, values[0]);
  // The interpreter's `enterMethod` has work to do if the JDK holds monitors around this call.
  if (tree.code.isApplication && !caller.runsWithinApplication)
    out.line(`if (thread.applicationDepthLimit === 0) ${translation.retry()}`);

  const callee = new Activation(
    tree,
    { caller, instruction, stack: stack.slots },
    out.freshName('_'),
  );
  translation.activation = callee;
  translation.stack = new OperandStack([]);
  translation.openGroup = null;
  out.line(`// ${functionName(tree.code)}`);
  translation.declareMode(caller.mode);
  passArguments(translation, values);
  enterMethod(translation);
  const hasBranches = tree.code.allInstructions().some((each) => branchTargets(each).length > 0);
  if (hasBranches) writeLabelled(translation, writeBody);
  else writeBody();

  translation.activation = caller;
  translation.stack = stack;
  translation.openGroup = null;
  // If the callee never returns here, what follows is dead code.
  translation.facts = callee.returns.length > 0 ? Facts.common(callee.returns) : new Facts();
  stack.push(link.signature.resultKind, callee.result?.low ?? 'null', callee.result?.high);
}
