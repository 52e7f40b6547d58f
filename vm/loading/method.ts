import type { Mode, Role } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import { Flag } from '../classfile/access-flags.js';
import { hasAnnotation } from '../classfile/attributes.js';
import type { MemberInfo } from '../classfile/class-file.js';
import { describeMethod } from '../classfile/descriptors.js';
import type { Code } from '../code/code.js';
import { type Signature, signatureOf } from '../code/signature.js';
import type { Value } from '../heap/values.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { ClassVersion } from './class-version.js';
import type { JavaClass } from './java-class.js';
import { roleOf } from './roles.js';
import { setsFinalFields } from '../code/leaking-constructors.js';

/**
 * The calling convention of both tiers and of natives. The receiver is the first word. The callee
 * returns its result, with a long's high word in `thread.high`, unless it sets `thread.unwinding`.
 */
export type Entry = (thread: JavaThread, caller: Place, ...words: Value[]) => Value;

/** What an invoke instruction can call. */
export interface Callable {
  readonly entry: Entry;
  /** These two let a tier pass the entry by. */
  readonly intrinsic?: Intrinsic | null;
  readonly code?: Code | null;
}

/**
 * Does a method's work in its common case, with no frame and no place. `mode` is the caller's. It
 * takes the method's words, none of them a double. In any other case, such as one that throws or that
 * the pipeline must hear of, it changes nothing and returns undefined, and the method is called.
 */
export type Intrinsic = (thread: JavaThread, mode: Mode, ...words: never[]) => Value | undefined;

/** Every method starts with this entry, which replaces itself on the first call. */
function bindAndCall(this: Method, thread: JavaThread, caller: Place, ...words: Value[]): Value {
  thread.vm.bind(this);
  return this.entry(thread, caller, ...words);
}

function callReplacement(
  this: Method,
  thread: JavaThread,
  caller: Place,
  ...words: Value[]
): Value {
  return this.current.entry(thread, caller, ...words);
}

export class Method implements Callable {
  readonly owner: JavaClass;
  readonly name: string;
  readonly descriptor: string;
  readonly flags: number;
  entry: Entry = bindAndCall;
  /** Set when it is first called, unless its calls are watched. */
  intrinsic: Intrinsic | null = null;
  /** Set when a method with bytecode is first called. */
  code: Code | null = null;
  /** Holds the entry that a tier replaces: the method itself, unless its calls are watched. */
  body: { entry: Entry } = this;
  /** What a call of it runs: itself, unless an agent has redefined its class. */
  current: Method = this;
  /** Of a replacement: the method that was current before it, which may still be running. */
  replaces: Method | null = null;
  private knownSignature: Signature | null = null;
  private knownRole: Role | undefined = undefined;
  private knownHidden: boolean | undefined = undefined;

  /** `index` is the method's position in its class file. */
  constructor(
    readonly version: ClassVersion,
    readonly info: MemberInfo,
    readonly index: number,
  ) {
    this.owner = version.cls;
    this.name = info.name;
    this.descriptor = info.descriptor;
    this.flags = info.flags;
  }

  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }

  /** From now on its calls run `replacement`. Returns a function that undoes this. */
  replaceBy(replacement: Method): () => void {
    const { entry, intrinsic, body, current } = this;
    replacement.replaces = current;
    // A body of its own keeps the tiers from writing over the new entry.
    Object.assign(this, { entry: callReplacement, body: { entry }, current: replacement });
    this.intrinsic = null;
    return () => Object.assign(this, { entry, intrinsic, body, current });
  }

  /** Of a class's first method: its counterpart in that version of the class. */
  inVersion(version: ClassVersion): Method {
    let method = this.current;
    while (method.version !== version && method.replaces !== null) method = method.replaces;
    return method;
  }

  /** Whether `entry` runs the bytecode and nothing else, so that a call may be inlined. */
  get runsBytecode(): boolean {
    return this.code !== null && this.body === this;
  }

  get isStatic(): boolean {
    return this.has(Flag.static);
  }

  /** Whether a call of it may reach an overriding method. */
  get isOverridable(): boolean {
    const sealed = this.has(Flag.static | Flag.private | Flag.final) || this.owner.has(Flag.final);
    return !sealed && this.name !== '<init>';
  }

  /** Whether it is a constructor that ends by freezing final fields. */
  get freezes(): boolean {
    if (this.name !== '<init>') return false;
    return this.owner.declaredFields.some((field) => field.frozen || field.mayLeak);
  }

  /** Whether it is a constructor that sets final fields which may leak: see `constructions.ts`. */
  get mayLeakFinalFields(): boolean {
    return this.name === '<init>' && this.owner.mayLeakFinalFields && setsFinalFields(this);
  }

  get signature(): Signature {
    return (this.knownSignature ??= signatureOf(this.descriptor, !this.isStatic));
  }

  get role(): Role {
    return (this.knownRole ??= roleOf(this.owner, this.name));
  }

  /** Whether stack traces leave it out. */
  get hidden(): boolean {
    this.knownHidden ??=
      this.owner.hidden || this.hasJdkAnnotation('Ljdk/internal/vm/annotation/Hidden;');
    return this.knownHidden;
  }

  hasJdkAnnotation(descriptor: string): boolean {
    return this.owner.jdk && hasAnnotation(this.info, descriptor);
  }

  describe(): string {
    return describeMethod(this.owner.name, this.name, this.descriptor);
  }
}
