/** Loads and defines classes (JVMS 5.3). */
import { entryOf } from '../../instrumentation/entry-of.js';
import { transform } from '../agents/transformers.js';
import { arrayFlagsOf, Flag } from '../classfile/access-flags.js';
import { type ClassFile, parseClassFile } from '../classfile/class-file.js';
import {
  classNameOf,
  dotted,
  isFieldDescriptor,
  type Kind,
  kindOf,
  PRIMITIVE_NAMES,
  type PrimitiveKind,
} from '../classfile/descriptors.js';
import { checkFormat } from '../classfile/format-check.js';
import { classOf, type HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import { JavaError, Unsupported } from '../java-error.js';
import { checkConstraints } from '../linking/loader-constraints.js';
import { callVirtual, type Env, exceptionOf, isException, type Task } from '../task.js';
import { ClaimLedger } from '../verifier/claim-ledger.js';
import type { Vm } from '../vm.js';
import { BootClassPath } from './boot-class-path.js';
import { checkSupertypes, checkVersion } from './definition-checks.js';
import { ClassState, JavaClass, packageOf } from './java-class.js';
import { JavaModule, Loader } from './loader.js';
import type { RuntimeImage } from './runtime-image.js';

/** The JDK defines its generated reflection accessors in loaders of this class. */
const REFLECTION_LOADER = 'jdk/internal/reflect/DelegatingClassLoader';
const LOAD_CLASS = 'loadClass(Ljava/lang/String;)Ljava/lang/Class;';
/** In classes outside the JDK. A test framework has more. */
const LARGE_PROGRAM = 100;

export class ClassRegistry {
  readonly bootLoader = new Loader(null);
  readonly javaBase = new JavaModule('java.base');
  /** Every class that has a class file. */
  readonly all: JavaClass[] = [];
  readonly bootClassPath = new BootClassPath();
  readonly claims = new ClaimLedger();
  private readonly primitives = new Map<Kind, JavaClass>();
  /** Classes with a mirror that was made before their module had an object. */
  private earlyMirrors: JavaClass[] = [];
  private hiddenCount = 0;
  private programClassCount = 0;

  constructor(
    private readonly vm: Vm,
    readonly image: RuntimeImage,
  ) {
    for (const entry of vm.options.bootClassPath ?? []) this.bootClassPath.append(entry);
  }

  loaderOf(object: Reference): Loader {
    if (object === null) return this.bootLoader;
    const header = object.notes();
    if (header.payload === null) {
      const loader = new Loader(object);
      loader.unnamedModule.object = object.$unnamedModule as Reference;
      header.payload = loader;
    }
    return header.payload as Loader;
  }

  primitive(kind: Exclude<Kind, 'L'>): JavaClass {
    let cls = this.primitives.get(kind);
    if (cls === undefined) {
      const flags = Flag.public | Flag.final | Flag.abstract;
      const home = { loader: this.bootLoader, module: this.javaBase, jdk: true };
      const shape = {
        name: PRIMITIVE_NAMES[kind],
        flags,
        superclass: null,
        interfaces: [],
        primitive: kind,
      };
      this.primitives.set(kind, (cls = new JavaClass(this.vm, { ...home, ...shape })));
      cls.state = ClassState.Initialized;
    }
    return cls;
  }

  /** With the primitive types, and the array classes that have been made. */
  *everyClass(): Generator<JavaClass> {
    for (const element of [...this.all, ...this.primitives.values()]) {
      for (let cls: JavaClass | null = element; cls !== null; cls = cls.knownArrayClass) yield cls;
    }
  }

  /** A JDK class that the VM relies on. */
  bootClass(name: string): JavaClass {
    const cls = this.findBootClass(name);
    if (cls === undefined) throw new Unsupported(`this JDK has no class ${dotted(name)}`);
    return cls;
  }

  /** A class of the JDK, which no agent is shown. So this is no task. It finds no array classes. */
  findBootClass(name: string): JavaClass | undefined {
    const known = this.bootLoader.classes.get(name);
    if (known !== undefined) return known;
    const module = this.bootModuleOf(name);
    const file = this.image.readClass(module.name as string, name);
    if (file === undefined) return undefined;
    const superclass = file.superName === null ? null : this.bootClass(file.superName);
    const interfaces = file.interfaceNames.map((each) => this.bootClass(each));
    const home = { loader: this.bootLoader, module, jdk: true };
    const cls = new JavaClass(this.vm, {
      ...home,
      name,
      flags: file.flags,
      superclass,
      interfaces,
      file,
    });
    this.bootLoader.classes.set(name, cls);
    this.all.push(cls);
    this.vm.journal?.bootClassLoaded(cls);
    return cls;
  }

  /**
   * Looks in the JDK and then on the boot class path. A search keeps the JDK's classes from one
   * schedule to the next, so its schedules would differ if agents were shown those.
   */
  *findInBootLoader(env: Env, name: string): Task<JavaClass | undefined> {
    const { bootLoader: loader, vm } = this;
    const isWatched = vm.agents.haveTransformers && vm.journal?.hasCheckpoint !== true;
    const known = isWatched ? loader.classes.get(name) : this.findBootClass(name);
    if (known !== undefined) return known;
    const inJdk = isWatched && this.image.readClass(this.bootModuleOf(name).name as string, name);
    const found = inJdk || this.bootClassPath.find(name);
    if (found === undefined) return undefined;
    const { bytes, base } = yield* transform(env, { loader, name, domain: null }, found.bytes);
    const file = parseClassFile(bytes);
    yield* this.loadSupertypes(env, loader, file);
    // Transformers are Java code, during which this thread or another may have loaded it.
    if (loader.classes.has(name)) return loader.classes.get(name);
    const cls = yield* this.define(env, loader, file);
    cls.version.base = base;
    return cls;
  }

  /** Loads a class or an array class. Throws `ClassNotFoundException`, as `Class.forName` does. */
  *find(env: Env, loader: Loader, name: string): Task<JavaClass> {
    if (name[0] === '[') return yield* this.findArray(env, loader, name);
    const known = loader.classes.get(name);
    if (known !== undefined) return known;
    const found = yield* loader.object === null
      ? this.findInBootLoader(env, name)
      : this.ask(env.housekeeping(), loader, name);
    if (found) return found;
    throw new JavaError('java/lang/ClassNotFoundException', name);
  }

  /** Loads a class that code refers to. Throws `NoClassDefFoundError`. */
  *load(env: Env, loader: Loader, name: string): Task<JavaClass> {
    try {
      const cls = yield* this.find(env, loader, name);
      this.claims.loaded(loader, name);
      return cls;
    } catch (error) {
      if (!isException(this.vm, error, 'java/lang/ClassNotFoundException')) throw error;
      throw new JavaError('java/lang/NoClassDefFoundError', name, yield* exceptionOf(env, error));
    }
  }

  /** Loads the type that a field descriptor, or `V`, names in the code of `context`. */
  *loadType(env: Env, context: JavaClass, descriptor: string): Task<JavaClass> {
    const kind = kindOf(descriptor);
    if (kind !== 'L') return this.primitive(kind);
    return yield* this.load(env, context.loader, classNameOf(descriptor));
  }

  /** A hidden class is found by no name, and so is entered in no loader. */
  *define(
    env: Env,
    loader: Loader,
    file: ClassFile,
    hidden = false,
    name = file.name,
  ): Task<JavaClass> {
    checkVersion(this.vm, file);
    const module = loader.modulesByPackage.get(packageOf(name)) ?? this.defaultModule(loader);
    const jdk =
      (loader.object === null && module !== loader.unnamedModule) ||
      loader.object?.cls.name === REFLECTION_LOADER ||
      (module.location?.startsWith('jrt:') ?? false);
    if (!jdk) checkFormat(file);
    const [superclass, ...interfaces] = yield* this.loadSupertypes(env, loader, file);
    const hiddenSuffix = hidden
      ? `/0x${(++this.hiddenCount).toString(16).padStart(16, '0')}`
      : undefined;
    const shape = { name, flags: file.flags, loader, module, jdk, superclass, interfaces, file };
    const cls = new JavaClass(this.vm, { ...shape, hiddenSuffix });
    checkSupertypes(cls);
    if (!hidden && !loader.classes.has(name)) checkConstraints(loader, cls);
    this.all.push(cls);
    this.vm.journal?.classDefined(cls);
    if (!jdk && ++this.programClassCount === LARGE_PROGRAM) this.vm.host.programIsLarge?.();
    if (hidden) return cls;
    if (loader.classes.has(name)) {
      throw new JavaError(
        'java/lang/LinkageError',
        `attempted duplicate class definition for ${dotted(name)}`,
      );
    }
    loader.classes.set(name, cls);
    return cls;
  }

  createArrayClass(component: JavaClass): JavaClass {
    const cls = new JavaClass(this.vm, {
      name: `[${component.descriptor}`,
      flags: arrayFlagsOf(component.flags),
      loader: component.loader,
      module: component.module,
      jdk: component.jdk,
      superclass: this.bootClass('java/lang/Object'),
      interfaces: [this.bootClass('java/lang/Cloneable'), this.bootClass('java/io/Serializable')],
      component,
    });
    cls.state = ClassState.Initialized;
    return cls;
  }

  createMirror(cls: JavaClass): HeapObject {
    const mirror = this.vm.heap.newObject(this.bootClass('java/lang/Class'), this.vm.housekeeping);
    mirror.notes().payload = cls;
    mirror.$classLoader = cls.loader.object;
    mirror.$componentType = cls.component?.mirror ?? null;
    mirror.$module = cls.module.object;
    this.vm.jdk.completeMirror(mirror, cls);
    if (cls.module.object === null) this.earlyMirrors.push(cls);
    this.vm.journal?.mirrorMade(cls, mirror);
    return mirror;
  }

  setModuleObject(module: JavaModule, object: HeapObject): void {
    module.object = object;
    object.notes().payload = module;
    for (const cls of this.earlyMirrors) cls.mirror.$module = cls.module.object;
    this.earlyMirrors = this.earlyMirrors.filter((cls) => cls.module.object === null);
  }

  private bootModuleOf(className: string): JavaModule {
    return this.bootLoader.modulesByPackage.get(packageOf(className)) ?? this.javaBase;
  }

  /** Until the module system has started, everything in the boot loader is in `java.base`. */
  private defaultModule(loader: Loader): JavaModule {
    return loader.object === null && this.javaBase.object === null
      ? this.javaBase
      : loader.unnamedModule;
  }

  /** As on HotSpot, a loader that is not registered as parallel capable is locked meanwhile. */
  private ask(env: Env, loader: Loader, name: string): Task<JavaClass | undefined> {
    const object = loader.object as HeapObject;
    const asking = this.callLoadClass(env, loader, name);
    return object.$parallelLockMap === null
      ? this.vm.monitors.holding(env, object, asking)
      : asking;
  }

  private *callLoadClass(env: Env, loader: Loader, name: string): Task<JavaClass | undefined> {
    // The lock's last holder may have loaded it.
    if (loader.classes.has(name)) return loader.classes.get(name);
    const javaName = this.vm.strings.create(dotted(name));
    const object = loader.object as HeapObject;
    const mirror = (yield* callVirtual(env, object, LOAD_CLASS, javaName)) as Reference;
    if (mirror === null || classOf(mirror).name !== name) return undefined;
    checkConstraints(loader, classOf(mirror));
    this.vm.journal?.loaderAsked(loader, name);
    return entryOf(loader.classes, name, () => classOf(mirror));
  }

  private *findArray(env: Env, loader: Loader, name: string): Task<JavaClass> {
    const component = name.slice(1);
    if (!isFieldDescriptor(name)) throw new JavaError('java/lang/ClassNotFoundException', name);
    if (component.length === 1) return this.primitive(component as PrimitiveKind).arrayClass();
    return (yield* this.find(env, loader, classNameOf(component))).arrayClass();
  }

  private *loadSupertypes(env: Env, loader: Loader, file: ClassFile): Task<JavaClass[]> {
    const { defining } = env.thread;
    if (defining.some((each) => each.loader === loader && each.name === file.name)) {
      throw new JavaError('java/lang/ClassCircularityError', file.name);
    }
    defining.push({ loader, name: file.name });
    try {
      const supertypes = [];
      for (const name of [file.superName as string, ...file.interfaceNames])
        supertypes.push(yield* this.load(env, loader, name));
      return supertypes;
    } finally {
      defining.pop();
    }
  }
}
