/** Links string concatenation by writing a method that appends to a `StringBuilder`. */
import { Role } from '../../instrumentation/events/mode.js';
import { Flag } from '../classfile/access-flags.js';
import { ClassWriter, type CodeWriter } from '../classfile/class-writer.js';
import { Tag } from '../classfile/constant-pool.js';
import { kindOf, parseMethodDescriptor } from '../classfile/descriptors.js';
import type { Callable } from '../loading/method.js';
import type { Env, Task } from '../task.js';
import { type CallSite, defineSpunClass } from './spun-classes.js';

const BUILDER = 'java/lang/StringBuilder';
const STRING = 'Ljava/lang/String;';
/** What a recipe has in place of an argument, and of a constant. */
const ARGUMENT = '\u0001';
const CONSTANT = '\u0002';

function append(code: CodeWriter, type: string): void {
  const kind = kindOf(type);
  const parameter =
    type === STRING ? type : ({ L: 'Ljava/lang/Object;', B: 'I', S: 'I' }[kind as string] ?? kind);
  code.invoke('invokevirtual', BUILDER, 'append', `(${parameter})L${BUILDER};`);
}

function writeConcatenation(
  code: CodeWriter,
  recipe: string,
  constants: string[],
  parameters: string[],
): void {
  code.type('new', BUILDER).op('dup').invoke('invokespecial', BUILDER, '<init>', '()V');
  let slot = 0;
  for (const piece of recipe.split(new RegExp(`([${ARGUMENT}${CONSTANT}])`))) {
    if (piece === ARGUMENT) {
      const type = parameters.shift() as string;
      slot = code.load(type, slot);
      append(code, type);
    } else if (piece !== '') {
      append(code.string(piece === CONSTANT ? (constants.shift() as string) : piece), STRING);
    }
  }
  code.invoke('invokevirtual', BUILDER, 'toString', `()${STRING}`).op('areturn');
}

export function* linkConcatenation(
  env: Env,
  { from, descriptor, argumentIndexes }: CallSite,
): Task<Callable | undefined> {
  if (argumentIndexes.some((index) => from.pool.tag(index) !== Tag.String)) return undefined;
  const [recipe, ...constants] = argumentIndexes.map((index) => from.pool.string(index));
  const parameters = [...parseMethodDescriptor(descriptor).parameters];
  const counts = [ARGUMENT, CONSTANT].map((marker) => recipe.split(marker).length - 1);
  if (counts[0] !== parameters.length || counts[1] !== constants.length) return undefined;
  // In the boot loader, so that its frames are the JDK's, and it needs nothing of the host's loader.
  const writer = new ClassWriter(
    'java/lang/String$$Concat',
    Flag.final | Flag.super | Flag.synthetic,
  );
  const shape = {
    flags: Flag.static,
    name: 'concat',
    descriptor,
    slots: 2 * parameters.length + 3,
  };
  writer.addMethod(shape, (code) => writeConcatenation(code, recipe, constants, parameters));
  const cls = yield* defineSpunClass(
    env,
    env.vm.classes.bootClass('java/lang/String'),
    writer,
    Role.Transparent,
  );
  return cls.declaredMethod(shape.name, descriptor);
}
