/** Writes the JavaScript function for a whole method, or for a loop that is already running. */
import { slotsIn } from '../code/liveness.js';
import { BodyWriter } from './body-writer.js';
import { enterMethod, exitAtEntry, isTooDeep } from './call-writers.js';
import type { InlinedTree } from './inlining.js';
import { functionName, type SourceWriter } from './source-writer.js';
import { Translation, type TranslationHooks } from './translation.js';

function declareVariables(translation: Translation, parameters: readonly string[]): void {
  const { out, root } = translation;
  out.variables(root.variables.filter((name) => !parameters.includes(name)));
  translation.declareMode('caller.mode');
}

export function writeMethod(tree: InlinedTree, hooks: TranslationHooks): SourceWriter {
  const translation = new Translation(tree, false, hooks);
  const { out, root, code } = translation;
  const parameters = code.signature.wordSlots.map((slot) => root.local(slot));
  out.nest(
    `function ${functionName(code)}(${['thread', 'caller', ...parameters].join(', ')})`,
    () => {
      declareVariables(translation, parameters);
      out.line(`if (${isTooDeep(translation)}) ${exitAtEntry(translation)}`);
      enterMethod(translation);
      new BodyWriter(translation, 0).write(0);
    },
  );
  return out;
}

export function writeLoop(
  tree: InlinedTree,
  pc: number,
  stackDepth: number,
  hooks: TranslationHooks,
): SourceWriter {
  const translation = new Translation(tree, true, hooks);
  const { out, root, code, liveness } = translation;
  out.nest(`function ${functionName(code)}_loop${pc}(frame)`, () => {
    out.line('const { thread, caller, slots } = frame;');
    if (tree.height > 0) out.line(`if (${isTooDeep(translation)}) return;`);
    declareVariables(translation, []);
    for (const slot of slotsIn(liveness.at(pc))) out.line(`${root.local(slot)} = slots[${slot}];`);
    for (let depth = 0; depth < stackDepth; depth++)
      out.line(`${root.stackVariable(depth)} = slots[${code.stackBase + depth}];`);
    new BodyWriter(translation, pc).write(stackDepth);
  });
  return out;
}
