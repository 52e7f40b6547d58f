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

/** What has happened since one checkpoint, and before any that is nested in it. */
class Page {
  readonly undoings: (() => void)[] = [];
  /** The classes that Java code has defined, and their mirrors. */
  readonly classes = new Set<JavaClass>();
  readonly mirrors: HeapObject[] = [];
  /** The versions that agents have given to classes. */
  readonly versions = new Set<ClassVersion>();
  readonly interned = new Set<unknown>();
  /** The names that loaders other than the boot loader have come to know. */
  readonly names = new Set<string>();
}

export class Journal {
  readonly chores = new Chores();
  readonly lastingCode: LastingCode;
  private snapshot: Snapshot | null = null;
  /** The last is being written. */
  private pages = [new Page()];
  private readonly mirrors: HeapObject[] = [];
  private codes: Code[] = [];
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

  private get page(): Page {
    return this.pages[this.pages.length - 1];
  }

  /** Objects that perhaps only linked code refers to. */
  lastingObjects(): HeapObject[] {
    const newMirrors = this.pages.flatMap(({ mirrors }) => mirrors);
    return [...this.mirrors, ...newMirrors, ...this.vm.strings.allInterned()];
  }

  /** All that has happened so far is in this snapshot, or with none will never be undone. */
  restartFrom(snapshot: Snapshot | null): void {
    this.snapshot = snapshot;
    for (const mirror of this.pages.flatMap(({ mirrors }) => mirrors)) this.mirrors.push(mirror);
    this.pages = [new Page()];
    this.lastingCode.restart();
  }

  /** From now on `undo` comes back to this point. */
  nest(): void {
    this.pages.push(new Page());
    this.lastingCode.nest();
  }

  undo(): void {
    this.undoPage(this.page);
    this.pages[this.pages.length - 1] = new Page();
  }

  /** Goes back to the outermost checkpoint. */
  undoNested(): void {
    this.lastingCode.unnest();
    for (const page of this.pages.reverse()) this.undoPage(page);
    this.pages = [new Page()];
  }

  /** Makes both tiers look anew at each instruction of some methods, wherever those are inlined. */
  forgetSteps(isOutdated: (code: Code) => boolean): void {
    const outdated = this.codes.filter(isOutdated);
    const owners = [...new Set(outdated.map(({ method }) => method.owner))];
    const callers = this.codes.filter(({ reliesOn }) => owners.some((cls) => reliesOn?.has(cls)));
    for (const code of outdated) code.forgetSteps();
    for (const code of [...outdated, ...callers]) this.vm.compiler.forget(code);
  }

  bootClassLoaded(cls: JavaClass): void {
    this.snapshot?.add([cls]);
  }

  classDefined(cls: JavaClass): void {
    this.page.classes.add(cls);
    if (!cls.hidden) this.page.names.add(cls.name);
  }

  classRedefined(version: ClassVersion, undo: () => void): void {
    this.page.versions.add(version);
    this.page.undoings.push(undo);
  }

  loaderAsked(loader: Loader, name: string): void {
    this.page.names.add(name);
    this.chores.noteLoad(loader, name);
  }

  mirrorMade(cls: JavaClass, mirror: HeapObject): void {
    const page = this.pages.find(({ classes }) => classes.has(cls.elementClass()));
    (page?.mirrors ?? this.mirrors).push(mirror);
    if (page !== this.page) this.snapshot?.add([mirror]);
  }

  /** `forget` is given for a string that the program made, and so cannot stay interned. */
  stringInterned(string: HeapObject, forget?: () => void): void {
    if (forget === undefined) return this.snapshot?.add([string]);
    this.page.interned.add(string);
    this.page.undoings.push(forget);
  }

  methodBound(method: Method): void {
    if (method.code !== null) this.codes.push(method.code);
    method.entry = entryForSearch(method, this.stepper, this.chores);
  }

  constantResolved(from: ClassVersion, index: number): void {
    if (!this.hasCheckpoint) return;
    const value = from.resolved[index];
    const isCode = value instanceof JavaClass || value instanceof Field || value instanceof Method;
    const page = isCode ? this.pageNaming(from, index) : this.page;
    page?.undoings.push(() => (from.resolved[index] = undefined));
  }

  instructionLinked(instruction: Instruction): void {
    if (!this.hasCheckpoint) return;
    const byJava = isLinkedByJava(instruction);
    if (byJava) this.chores.noteLink(instruction);
    const page = byJava ? this.page : this.pageBehind(instruction);
    page?.undoings.push(() => {
      instruction.link = null;
      instruction.forgetStep();
    });
  }

  /** The page with the string or the class that the link holds. The link goes when that does. */
  private pageBehind({ link, code, form, operand }: Instruction): Page | undefined {
    const value = link !== null && 'value' in link ? link.value : undefined;
    const withString = this.pages.find(({ interned }) => interned.has(value));
    if (withString !== undefined || form.op === Op.NewPrimitiveArray) return withString;
    return this.pageNaming(code.method.version, operand);
  }

  /** Undefined unless resolving the constant in a fresh process would have to ask a loader. */
  private pageNaming(from: ClassVersion, index: number): Page | undefined {
    const { pool, cls } = from;
    if (this.pages.every(({ names }) => names.size === 0)) return undefined;
    const tag = pool.tag(index);
    if ((cls.jdk && cls.loader.object === null) || !CLASS_CONSTANTS.includes(tag)) return undefined;
    const name = pool.className(tag === Tag.Class ? index : pool.member(index).classIndex);
    const wanted = [elementNameOf(name), cls.nestHost?.name ?? ''];
    return this.pages.findLast(({ names }) => wanted.some((each) => names.has(each)));
  }

  private undoPage(page: Page): void {
    for (const undo of page.undoings.reverse()) undo();
    if (page.classes.size + page.versions.size > 0) this.dropClasses(page);
  }

  private dropClasses({ classes, versions }: Page): void {
    const { all, bootLoader } = this.vm.classes;
    let kept = 0;
    for (const cls of all) if (!classes.has(cls)) all[kept++] = cls;
    all.length = kept;
    for (const cls of classes) {
      if (bootLoader.classes.get(cls.name) === cls) bootLoader.classes.delete(cls.name);
    }
    const isGone = ({ method }: Code): boolean =>
      classes.has(method.owner) || versions.has(method.version);
    this.codes = this.codes.filter((code) => !isGone(code));
    this.lastingCode.drop(isGone);
    if (++this.drops % DROPS_PER_NEW_TREE === 0) this.vm.places.forget();
  }
}
