/**
 * What has been loaded and linked since a checkpoint. There is too much code to save, so each change
 * is either undone, or kept because no program can tell: the boot loader's classes, mirrors,
 * interned strings, and links that ran no Java code.
 */
import { Tag } from '../classfile/constant-pool.js';
import type { Code } from '../code/code.js';
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import type { HeapObject } from '../heap/heap-object.js';
import { isSignaturePolymorphic } from '../linking/lookup.js';
import { BASIC_FORMS } from '../linking/polymorphic-calls.js';
import { Field } from '../loading/field.js';
import { JavaClass } from '../loading/java-class.js';
import type { Loader } from '../loading/loader.js';
import { Method } from '../loading/method.js';
import type { Vm } from '../vm.js';
import { Chores } from './chores.js';
import type { Snapshot } from './snapshot.js';
import { entryForSearch } from './search-entries.js';
import type { Stepper } from './stepper.js';

const CONSTANTS_MADE_BY_JAVA = [Tag.MethodType, Tag.MethodHandle, Tag.Dynamic];

function isLinkedByJava({ form, code, operand }: Instruction): boolean {
  const { pool, resolved } = code.method.owner;
  if (form.op === Op.InvokeDynamic) return true;
  if (form.op === Op.LoadConstant) return CONSTANTS_MADE_BY_JAVA.includes(pool.tag(operand));
  const method = form.op === Op.InvokeVirtual ? resolved[operand] : undefined;
  return method instanceof Method && isSignaturePolymorphic(method) && !BASIC_FORMS[method.name];
}

export class Journal {
  readonly chores = new Chores();
  private snapshot: Snapshot | null = null;
  private undoings: (() => void)[] = [];
  private readonly mirrors: HeapObject[] = [];
  private codes: Code[] = [];
  /** The classes that Java code has defined since the checkpoint, and their mirrors. */
  private readonly newClasses = new Set<JavaClass>();
  private newMirrors: HeapObject[] = [];
  private readonly newInterned = new Set<unknown>();
  /** Whether a loader other than the boot loader has been asked for a class since then. */
  private hasAskedLoader = false;

  constructor(
    private readonly vm: Vm,
    private readonly stepper: Stepper,
  ) {}

  /** Objects that perhaps only linked code refers to. */
  lastingObjects(): HeapObject[] {
    return [...this.mirrors, ...this.newMirrors, ...this.vm.strings.allInterned()];
  }

  /** All that has happened so far is in this snapshot. */
  restartFrom(snapshot: Snapshot): void {
    this.snapshot = snapshot;
    this.mirrors.push(...this.newMirrors);
    this.clear();
  }

  undo(): void {
    for (const undo of this.undoings) undo();
    // Compiled code takes for granted which classes are initialized, and their constants.
    for (const code of this.codes) this.vm.compiler.forget(code);
    if (this.newClasses.size > 0) this.dropNewClasses();
    this.clear();
  }

  /** Makes the interpreter pick each instruction's step again. */
  forgetSteps(): void {
    for (const code of this.codes) code.forgetSteps();
  }

  bootClassLoaded(cls: JavaClass): void {
    this.snapshot?.add(cls);
  }

  classDefined(cls: JavaClass): void {
    this.newClasses.add(cls);
    if (!cls.hidden && cls.loader.object !== null) this.hasAskedLoader = true;
  }

  loaderAsked(loader: Loader, name: string): void {
    this.hasAskedLoader = true;
    this.chores.noteLoad(loader, name);
  }

  mirrorMade(cls: JavaClass, mirror: HeapObject): void {
    if (this.newClasses.has(cls.elementClass())) return void this.newMirrors.push(mirror);
    this.mirrors.push(mirror);
    this.snapshot?.add(mirror);
  }

  /** `forget` is given for a string that the program made, and so cannot stay interned. */
  stringInterned(string: HeapObject, forget?: () => void): void {
    if (forget === undefined) return this.snapshot?.add(string);
    this.newInterned.add(string);
    this.undoings.push(forget);
  }

  methodBound(method: Method): void {
    if (method.code !== null) this.codes.push(method.code);
    method.entry = entryForSearch(method, this.stepper, this.chores);
  }

  constantResolved(from: JavaClass, index: number): void {
    const value = from.resolved[index];
    const isCode = value instanceof JavaClass || value instanceof Field || value instanceof Method;
    if (!isCode || this.mayUseNewClasses(from))
      this.undoings.push(() => (from.resolved[index] = undefined));
  }

  instructionLinked(instruction: Instruction): void {
    const { link, code } = instruction;
    const byJava = isLinkedByJava(instruction);
    if (byJava) this.chores.noteLink(instruction);
    const isNewString = link !== null && 'value' in link && this.newInterned.has(link.value);
    if (byJava || isNewString || this.mayUseNewClasses(code.method.owner))
      this.undoings.push(() => (instruction.link = instruction.step = null));
  }

  private mayUseNewClasses(from: JavaClass): boolean {
    return this.hasAskedLoader && from.loader.object !== null;
  }

  private dropNewClasses(): void {
    const { classes, places } = this.vm;
    const { all, bootLoader } = classes;
    let kept = 0;
    for (const cls of all) if (!this.newClasses.has(cls)) all[kept++] = cls;
    all.length = kept;
    for (const cls of this.newClasses) {
      if (bootLoader.classes.get(cls.name) === cls) bootLoader.classes.delete(cls.name);
    }
    this.codes = this.codes.filter(({ method }) => !this.newClasses.has(method.owner));
    places.forget();
  }

  private clear(): void {
    this.undoings = [];
    this.newClasses.clear();
    this.newMirrors = [];
    this.newInterned.clear();
    this.hasAskedLoader = false;
  }
}
