/** Writes the JavaScript function for a whole method, or for a loop that is already running. */
import type { Code } from '../code/code.js';
import type { Instruction } from '../code/instruction.js';
import { BodyWriter } from './body-writer.js';
import { enterMethod } from './call-writers.js';
import { livenessOf, slotsIn } from '../code/liveness.js';
import { identifierFrom, type SourceWriter } from './source-writer.js';
import { Translation, type TranslationHooks } from './translation.js';

/** HotSpot's limit too. V8 would not optimize the result. */
const MAX_BYTECODE = 8000;

export function functionName({ method }: Code): string {
  return identifierFrom(`${method.owner.name}_${method.name}`).replace(/^\d/, '_');
}

function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => prefix + index);
}

function declareVariables(
  { code, out, needsModeVariable }: Translation,
  parameters: readonly string[],
): void {
  const locals = numbered('l', code.stackBase).filter((name) => !parameters.includes(name));
  out.line(`let ${[...locals, ...numbered('s', code.attribute.maxStack)].join(', ')};`);
  if (needsModeVariable) out.line(`const mode = caller.mode.callees[${code.role}];`);
}

function write(
  code: Code,
  isLoop: boolean,
  hooks: TranslationHooks,
  writeFunction: (translation: Translation, instructions: Instruction[]) => void,
): SourceWriter | undefined {
  if (code.attribute.bytes.length > MAX_BYTECODE) return undefined;
  const liveness = livenessOf(code);
  if (liveness === null) return undefined;
  const translation = new Translation(code, liveness, isLoop, hooks);
  writeFunction(translation, code.allInstructions());
  return translation.out;
}

/** Undefined if the method must stay interpreted. */
export function writeMethod(code: Code, hooks: TranslationHooks): SourceWriter | undefined {
  return write(code, false, hooks, (translation, instructions) => {
    const parameters = code.signature.wordSlots.map((slot) => `l${slot}`);
    translation.out.nest(
      `function ${functionName(code)}(${['thread', 'caller', ...parameters].join(', ')})`,
      () => {
        declareVariables(translation, parameters);
        enterMethod(translation);
        new BodyWriter(translation, instructions, 0).write(0);
      },
    );
  });
}

export function writeLoop(
  code: Code,
  pc: number,
  stackDepth: number,
  hooks: TranslationHooks,
): SourceWriter | undefined {
  return write(code, true, hooks, (translation, instructions) => {
    const { out, liveness } = translation;
    out.nest(`function ${functionName(code)}_loop${pc}(frame)`, () => {
      out.line('const { thread, caller, slots } = frame;');
      declareVariables(translation, []);
      for (const slot of slotsIn(liveness.at(pc))) out.line(`l${slot} = slots[${slot}];`);
      numbered('s', stackDepth).forEach((name, index) =>
        out.line(`${name} = slots[${code.stackBase + index}];`),
      );
      new BodyWriter(translation, instructions, pc).write(stackDepth);
    });
  });
}
