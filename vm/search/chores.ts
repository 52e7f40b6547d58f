/**
 * The JDK's work that every schedule would repeat: loading and verifying classes, initializing its own, and linking
 * call sites. A search notes it, and does it once before its checkpoint. No application code runs in
 * it. Each chore is a line of text, since a replay must do the same ones.
 */
import { dotted } from '../classfile/descriptors.js';
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import { classOf, type HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import { linkInstruction, needsLink } from '../linking/instruction-linker.js';
import { ClassState, type JavaClass } from '../loading/java-class.js';
import type { Loader } from '../loading/loader.js';
import { callVirtual, Env, exceptionOf, type Task } from '../task.js';
import { verify } from '../verifier/verifier.js';
import type { Vm } from '../vm.js';
import type { Journal } from './journal.js';

const APPLICATION_LOADER = 'jdk.internal.loader.ClassLoaders$AppClassLoader';

function isApplicationLoader({ object }: Loader): boolean {
  return object !== null && dotted(object.cls.name) === APPLICATION_LOADER;
}

export function applicationLoader({ classes }: Vm): Loader {
  return (
    classes.all.find(({ loader }) => isApplicationLoader(loader))?.loader ?? classes.bootLoader
  );
}

function canBeFoundByName({ hidden, jdk, loader }: JavaClass): boolean {
  return !hidden && (jdk || isApplicationLoader(loader));
}

export class Chores {
  /** The program has changed something that a JDK initializer may read, such as a property. */
  settingsChanged = false;
  readonly noted = new Set<string>();
  readonly initialized: JavaClass[] = [];
  private isTransformed = false;

  /** From now on the schedule loads its own classes, since the agent must see them come. */
  noteTransformer(): void {
    this.isTransformed = true;
  }

  noteLoad(loader: Loader, name: string): void {
    if (isApplicationLoader(loader)) this.note(`load ${name}`);
  }

  noteInitialization(cls: JavaClass): void {
    this.initialized.push(cls);

    if (cls.jdk && !cls.hidden && !this.settingsChanged) this.note(`initialize ${cls.name}`);
  }

  noteVerification(cls: JavaClass): void {
    if (canBeFoundByName(cls)) this.note(`verify ${cls.name}`);
  }

  noteLink({ code, pc }: Instruction): void {
    const { owner, name, descriptor } = code.method;
    if (canBeFoundByName(owner)) this.note(`link ${owner.name} ${name} ${descriptor} ${pc}`);
  }

  /** The JDK links each access mode of a kind of `VarHandle` at its first use. */
  noteAccessMode(form: HeapObject, mode: number): void {
    const mirror = form.$implClass as Reference | undefined;
    if (mirror) this.note(`mode ${classOf(mirror).name} ${mode}`);
  }

  clear(): void {
    this.noted.clear();
    this.initialized.length = 0;
    this.settingsChanged = this.isTransformed = false;
  }

  private note(chore: string): void {
    if (!this.isTransformed) this.noted.add(chore);
  }
}

function* findClass(env: Env, loader: Loader, name: string): Task<JavaClass> {
  const { classes } = env.vm;
  return classes.findBootClass(name) ?? (yield* classes.find(env, loader, name));
}

function* link(env: Env, cls: JavaClass, [name, descriptor, pc]: string[]): Task<void> {
  yield* verify(env, cls);
  const method = cls.declaredMethod(name, descriptor)?.current;
  if (method?.code === null) env.vm.bind(method);
  const instruction = method?.code?.allInstructions().find((each) => each.pc === Number(pc));
  if (instruction?.link !== null || !needsLink(instruction.form.op)) return;
  // A dynamic constant is computed by whatever code it names.
  if (instruction.form.op === Op.LoadConstant && !cls.jdk) return;
  yield* linkInstruction(new Env(env.thread, env.place.child(instruction.site)), instruction);
}

function* linkAccessMode(env: Env, cls: JavaClass, mode: number): Task<void> {
  yield* env.vm.initializer.initialize(env, cls);
  const form = cls.staticFields.find(({ name }) => name === 'FORM')?.value as Reference | undefined;
  if (form) yield* callVirtual(env, form, 'getMemberName(I)Ljava/lang/invoke/MemberName;', mode);
}

function* perform(env: Env, loader: Loader, chore: string): Task<void> {
  const [verb, className = '', ...rest] = chore.split(' ');
  if (verb === 'load') return void (yield* env.vm.classes.find(env, loader, className));
  const cls = yield* findClass(env, loader, className);
  if (verb === 'link') yield* link(env, cls, rest);
  else if (verb === 'mode' && cls.jdk) yield* linkAccessMode(env, cls, Number(rest[0]));
  else if (verb === 'verify') yield* verify(env, cls);
  else if (cls.jdk) yield* env.vm.initializer.initialize(env, cls);
}

/** Whether initializing the class has run the application, or would let code run unnoticed. */
function isStarted(cls: JavaClass): boolean {
  if (cls.jdk) return cls.state === ClassState.Erroneous;
  return !cls.hidden && (!cls.isInterface || cls.declaredMethod('<clinit>', '()V') !== undefined);
}

/**
 * One that fails is left to the program, which may have changed since it was noted. One that leads
 * into the application, by a bootstrap method or a service provider, is added to `harmful`.
 */
export function* performChores(
  env: Env,
  loader: Loader,
  chores: readonly string[],
  harmful: string[],
): Task<void> {
  const { initialized } = (env.vm.journal as Journal).chores;
  for (const chore of chores) {
    initialized.length = 0;
    try {
      yield* perform(env, loader, chore);
    } catch (error) {
      yield* exceptionOf(env, error);
    }
    if (initialized.some(isStarted)) harmful.push(chore);
  }
}
