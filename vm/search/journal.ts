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
import type { ClassVersion } from '../loading/class-version.js';
import { Field } from '../loading/field.js';
import { JavaClass } from '../loading/java-class.js';
import type { Loader } from '../loading/loader.js';
import { Method } from '../loading/method.js';
import type { Vm } from '../vm.js';
import { Chores } from './chores.js';
import type { Snapshot } from './snapshot.js';
import { entryForSearch } from './search-entries.js';
import type { Stepper } from './stepper.js';
import { LastingCode } from './lasting-code.js';

const CONSTANTS_MADE_BY_JAVA = [Tag.MethodType, Tag.MethodHandle, Tag.Dynamic];

const CLASS_CONSTANTS = [Tag.Class, Tag.Field, Tag.Method, Tag.InterfaceMethod];
/** The places in dropped classes slow the tree down, and so does growing it again. */
const DROPS_PER_NEW_TREE = 32;

function elementNameOf(className: string): string {
  return className[0] === '[' ? className.replace(/^\[+L|;$/g, '') : className;
}

function isLinkedByJava({ form, code, operand }: Instruction): boolean {
  const { pool, resolved } = code.method.version;
  if (form.op === Op.InvokeDynamic) return true;
  if (form.op === Op.LoadConstant) return CONSTANTS_MADE_BY_JAVA.includes(pool.tag(operand));
  const method = form.op === Op.InvokeVirtual ? resolved[operand] : undefined;
  return method instanceof Method && isSignaturePolymorphic(method) && !BASIC_FORMS[method.name];
}

export class Journal {
  readonly chores = new Chores();
  readonly lastingCode: LastingCode;
  private snapshot: Snapshot | null = null;
  private undoings: (() => void)[] = [];
  private readonly mirrors: HeapObject[] = [];
  private codes: Code[] = [];
  /** The classes that Java code has defined since the checkpoint, and their mirrors. */
  private readonly newClasses = new Set<JavaClass>();
  /** The versions that agents have given to classes since then. */
  private readonly newVersions = new Set<ClassVersion>();
  private newMirrors: HeapObject[] = [];
  private readonly newInterned = new Set<unknown>();
  /** The names that loaders other than the boot loader have come to know since then. */
  private readonly newNames = new Set<string>();
  private drops = 0;

  constructor(
    private readonly vm: Vm,
    private readonly stepper: Stepper,
  ) {
    this.lastingCode = new LastingCode(vm.compiler);
  }

  get hasCheckpoint(): boolean {
    return this.snapshot !== null;
  }

  /** Objects that perhaps only linked code refers to. */
  lastingObjects(): HeapObject[] {
    return [...this.mirrors, ...this.newMirrors, ...this.vm.strings.allInterned()];
  }

  /** All that has happened so far is in this snapshot. */
  restartFrom(snapshot: Snapshot): void {
    this.snapshot = snapshot;
    this.mirrors.push(...this.newMirrors);
    this.lastingCode.fresh.clear();
    this.clear();
  }

  undo(): void {
    for (const undo of this.undoings.reverse()) undo();
    if (this.newClasses.size + this.newVersions.size > 0) this.dropNewClasses();
    this.clear();
  }

  /** Makes both tiers look at each instruction anew. */
  forgetSteps(): void {
    for (const code of this.codes) {
      code.forgetSteps();
      this.vm.compiler.forget(code);
    }
  }

  bootClassLoaded(cls: JavaClass): void {
    this.snapshot?.add(cls);
  }

  classDefined(cls: JavaClass): void {
    this.newClasses.add(cls);
    if (!cls.hidden) this.newNames.add(cls.name);
  }

  classRedefined(version: ClassVersion, undo: () => void): void {
    this.newVersions.add(version);
    this.undoings.push(undo);
  }

  loaderAsked(loader: Loader, name: string): void {
    this.newNames.add(name);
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

  constantResolved(from: ClassVersion, index: number): void {
    const value = from.resolved[index];
    const isCode = value instanceof JavaClass || value instanceof Field || value instanceof Method;
    if (!isCode || this.namesNewClass(from, index))
      this.undoings.push(() => (from.resolved[index] = undefined));
  }

  instructionLinked(instruction: Instruction): void {
    const { link, code, form, operand } = instruction;
    const byJava = isLinkedByJava(instruction);
    if (byJava) this.chores.noteLink(instruction);
    const isNewString = link !== null && 'value' in link && this.newInterned.has(link.value);
    const isNewClass =
      form.op !== Op.NewPrimitiveArray && this.namesNewClass(code.method.version, operand);
    if (byJava || isNewString || isNewClass)
      this.undoings.push(() => {
        instruction.link = null;
        instruction.forgetStep();
      });
  }

  /** Whether resolving the constant in a fresh process would have to ask a loader. */
  private namesNewClass(from: ClassVersion, index: number): boolean {
    if (this.newNames.size === 0 || (from.cls.jdk && from.cls.loader.object === null)) return false;
    const { pool } = from;
    const { nestHost } = from.cls;
    const tag = pool.tag(index);
    if (!CLASS_CONSTANTS.includes(tag)) return false;
    const name = pool.className(tag === Tag.Class ? index : pool.member(index).classIndex);
    return this.newNames.has(elementNameOf(name)) || this.newNames.has(nestHost?.name ?? '');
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
    const isNew = ({ method }: Code): boolean =>
      this.newClasses.has(method.owner) || this.newVersions.has(method.version);
    this.codes = this.codes.filter((code) => !isNew(code));
    for (const code of this.lastingCode.fresh) if (isNew(code)) this.lastingCode.fresh.delete(code);
    if (++this.drops % DROPS_PER_NEW_TREE === 0) places.forget();
  }

  private clear(): void {
    this.undoings = [];
    this.newClasses.clear();
    this.newVersions.clear();
    this.newMirrors = [];
    this.newInterned.clear();
    this.newNames.clear();
  }
}
