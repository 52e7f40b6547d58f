import type { SyncVariable } from '../../instrumentation/events/holder.js';
import type { Role } from '../../instrumentation/events/mode.js';
import { Flag } from '../classfile/access-flags.js';
import type { ClassFile } from '../classfile/class-file.js';
import type { ConstantPool } from '../classfile/constant-pool.js';
import { descriptorOf, dotted, type Kind, kindOf, sourceNameOf } from '../classfile/descriptors.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Allocator } from '../heap/object-layout.js';
import { Statics } from '../heap/statics.js';
import type { FieldKey, Reference } from '../heap/values.js';
import { Unsupported } from '../java-error.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import { ClassVersion } from './class-version.js';
import { Field } from './field.js';
import type { JavaModule, Loader } from './loader.js';
import { type Callable, Method } from './method.js';
import { mayLeakFinalFields } from '../code/leaking-constructors.js';

export enum ClassState {
  Loaded,
  Initializing,
  Initialized,
  Erroneous,
}

export interface ClassShape {
  /** In internal form. An array's is its descriptor, and a primitive's is its keyword. */
  readonly name: string;
  readonly flags: number;
  readonly loader: Loader;
  readonly module: JavaModule;
  readonly jdk: boolean;
  readonly superclass: JavaClass | null;
  readonly interfaces: readonly JavaClass[];
  readonly file?: ClassFile;
  readonly component?: JavaClass;
  /** A primitive's descriptor. */
  readonly primitive?: Kind;
  /** What makes a hidden class's name unique. */
  readonly hiddenSuffix?: string;
}

const PLAIN_NAME = /^\w+$/;

export function packageOf(className: string): string {
  return className.slice(0, Math.max(0, className.lastIndexOf('/')));
}

export class JavaClass {
  readonly name: string;
  readonly flags: number;
  readonly loader: Loader;
  readonly module: JavaModule;
  readonly jdk: boolean;
  readonly superclass: JavaClass | null;
  readonly interfaces: readonly JavaClass[];
  /** Null for an array class or a primitive type. */
  currentVersion: ClassVersion | null;
  readonly component: JavaClass | null;
  readonly descriptor: string;
  /** `V` unless it is an array. */
  readonly elementKind: Kind;
  readonly isInterface: boolean;
  readonly isPrimitive: boolean;
  readonly hidden: boolean;
  /** Its superclasses from `Object` down, then itself: a subclass test is one comparison. */
  readonly ancestry: readonly JavaClass[];

  readonly declaredFields: Field[] = [];
  private knownToLeak: boolean | undefined = undefined;
  /** With the inherited ones first. */
  readonly instanceFields: Field[];
  readonly staticFields: Field[] = [];
  readonly statics: Statics;
  readonly methods: readonly Method[];

  /** A virtual method's place in a `vtable` is its class's base plus its own index. */
  readonly vtableBase: number;
  /** Filled in by `selection.ts` as calls are made. */
  vtable: (Callable | undefined)[] = [undefined];
  readonly interfaceTargets = new Map<Method, Callable>();
  /** The latest of those, in pairs of a method and its target, since a `Map` is slow to ask. */
  recentTargets: (Callable | null)[] | null = null;

  /** Whether its bytecode has passed the verifier, or need not. */
  verified: boolean;
  state = ClassState.Loaded;
  /** A thread that may use the class at once: it has seen the initialization, or is running it. */
  readyFor: JavaThread | null = null;
  /** The ends of the application's initializers that happen before any use of this class. */
  initializationEdges: readonly SyncVariable[] = [];
  allocator: Allocator | null = null;
  /** Of all the methods of a class that the VM wrote, whatever the policy says of its name. */
  spunRole: Role | undefined = undefined;
  nestHost: JavaClass | null = null;
  protectionDomain: Reference = null;
  signers: Reference = null;

  private readonly hiddenSuffix: string;
  private mirrorObject: HeapObject | null = null;
  /** Null until `arrayClass` is first called. */
  knownArrayClass: JavaClass | null = null;
  private methodsByName: Map<string, Method[]> | null = null;
  private knownInterfaces: Set<JavaClass> | null = null;
  private lastSupertype: JavaClass | null = null;
  private lastUnrelated: JavaClass | null = null;

  constructor(
    readonly vm: Vm,
    shape: ClassShape,
  ) {
    const { superclass, file, component, primitive } = shape;
    this.name = shape.name;
    this.flags = shape.flags;
    this.loader = shape.loader;
    this.module = shape.module;
    this.jdk = shape.jdk;
    this.verified = shape.jdk || file === undefined || vm.options.verify === false;
    this.superclass = superclass;
    this.interfaces = shape.interfaces;
    this.currentVersion = file === undefined ? null : new ClassVersion(this, file);
    this.component = component ?? null;
    this.hidden = shape.hiddenSuffix !== undefined;
    this.hiddenSuffix = shape.hiddenSuffix ?? '';
    this.descriptor = primitive ?? descriptorOf(shape.name);
    this.elementKind = component === undefined ? 'V' : kindOf(component.descriptor);
    this.isInterface = this.has(Flag.interface);
    this.isPrimitive = primitive !== undefined;
    this.ancestry = [...(superclass?.ancestry ?? []), this];
    this.instanceFields = [...(superclass?.instanceFields ?? [])];
    this.vtableBase = superclass === null ? 0 : superclass.vtableBase + superclass.methods.length;
    this.methods = file?.methods.map((info, index) => new Method(this.version, info, index)) ?? [];
    this.layOutFields();
    this.statics = new Statics(this, this.jdk ? vm.housekeeping : vm.places.root);
  }

  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }

  get file(): ClassFile | null {
    return this.currentVersion?.file ?? null;
  }

  /** This and `pool` are only for a class that has a class file. */
  get version(): ClassVersion {
    return this.currentVersion as ClassVersion;
  }

  get pool(): ConstantPool {
    return this.version.pool;
  }

  get mirror(): HeapObject {
    return (this.mirrorObject ??= this.vm.classes.createMirror(this));
  }

  /** Whether the VM wrote it, for a call site. */
  get isSpun(): boolean {
    return this.spunRole !== undefined;
  }

  get hasMirror(): boolean {
    return this.mirrorObject !== null;
  }

  get sourceFile(): string | null {
    return this.file?.attributes.text('SourceFile') ?? null;
  }

  /** As `Class.getName` gives it. */
  binaryName(): string {
    if (this.component === null) return dotted(this.name) + this.hiddenSuffix;
    const { component } = this;
    if (component.isPrimitive) return this.name;
    return component.component === null
      ? `[L${component.binaryName()};`
      : `[${component.binaryName()}`;
  }

  sourceName(): string {
    return sourceNameOf(this.descriptor);
  }

  arrayClass(): JavaClass {
    return (this.knownArrayClass ??= this.vm.classes.createArrayClass(this));
  }

  /** The class itself, unless it is an array. */
  elementClass(): JavaClass {
    return this.component?.elementClass() ?? this;
  }

  isSamePackage(other: JavaClass): boolean {
    return this.loader === other.loader && packageOf(this.name) === packageOf(other.name);
  }

  /** The rules of `checkcast` (JVMS 6.5). */
  isSubtypeOf(other: JavaClass): boolean {
    if (this === other || this.lastSupertype === other) return true;
    const depth = other.ancestry.length - 1;
    if (depth < this.ancestry.length && this.ancestry[depth] === other) return true;
    return (other.isInterface || other.component !== null) && this.isIndirectSubtypeOf(other);
  }

  /** Every interface that it implements or extends, directly or not. */
  allInterfaces(): ReadonlySet<JavaClass> {
    this.knownInterfaces ??= new Set([
      ...this.interfaces.flatMap((each) => [each, ...each.allInterfaces()]),
      ...(this.superclass?.allInterfaces() ?? []),
    ]);
    return this.knownInterfaces;
  }

  declaredMethodsNamed(name: string): readonly Method[] {
    if (this.methodsByName === null) {
      this.methodsByName = new Map();
      for (const method of this.methods) {
        const overloads = this.methodsByName.get(method.name);
        if (overloads === undefined) this.methodsByName.set(method.name, [method]);
        else overloads.push(method);
      }
    }
    return this.methodsByName.get(name) ?? [];
  }

  declaredMethod(name: string, descriptor: string): Method | undefined {
    for (const method of this.declaredMethodsNamed(name)) {
      if (method.descriptor === descriptor) return method;
    }
    return undefined;
  }

  /** Ask only once the class is verified. */
  get mayLeakFinalFields(): boolean {
    return (this.knownToLeak ??= mayLeakFinalFields(this));
  }

  /** Looks in this class and its superclasses. */
  inheritedMethod(name: string, descriptor: string): Method | undefined {
    return (
      this.declaredMethod(name, descriptor) ?? this.superclass?.inheritedMethod(name, descriptor)
    );
  }

  /** A JDK method that the VM relies on, by name and descriptor: `run()V`. */
  requireMethod(signature: string): Method {
    const split = signature.indexOf('(');
    const method = this.inheritedMethod(signature.slice(0, split), signature.slice(split));
    if (method === undefined)
      throw new Unsupported(`this JDK has no method ${this.name}.${signature}`);
    return method;
  }

  /** A JDK field that the VM relies on. */
  requireField(name: string): Field {
    const field = this.declaredFields.find((each) => each.name === name);
    if (field === undefined) throw new Unsupported(`this JDK has no field ${this.name}.${name}`);
    return field;
  }

  private isIndirectSubtypeOf(other: JavaClass): boolean {
    if (this.lastUnrelated === other) return false;
    const matches =
      other.component === null
        ? this.allInterfaces().has(other)
        : this.component !== null && this.component.isSubtypeOf(other.component);
    if (matches) this.lastSupertype = other;
    else this.lastUnrelated = other;
    return matches;
  }

  private layOutFields(): void {
    const taken = new Set(this.instanceFields.map(({ key }) => key));
    for (const info of this.file?.fields ?? []) {
      const isStatic = (info.flags & Flag.static) !== 0;
      const fields = isStatic ? this.staticFields : this.instanceFields;
      const key = isStatic ? '$' : this.keyFor(info.name, taken);
      taken.add(key);
      const field = new Field(this, info, fields, key);
      fields.push(field);
      this.declaredFields.push(field);
    }
  }

  /** A name from a class file reaches generated code only if it is a plain identifier. */
  private keyFor(name: string, taken: ReadonlySet<FieldKey>): FieldKey {
    const key: FieldKey = `$${name}`;
    const usable = PLAIN_NAME.test(name) && !taken.has(key);
    return usable ? key : `$$${this.instanceFields.length}`;
  }
}
