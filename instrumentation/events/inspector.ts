/**
 * What a live VM can tell a report about the code and the data around a race. It is asked only once
 * a race has been found, and it changes nothing in the program.
 */
import type { FieldInfo, Holder } from './holder.js';
import type { Access, Place, Site, SourceFrame } from './place.js';
import type { ThreadRecord } from './thread-record.js';

/** A test of a variable that decides whether the same method goes on to write it. */
export interface Guard {
  /** The write is made where the variable was found to be null, 0, false or -1. */
  readonly whenUnset: boolean;
  /** The method takes a lock before the test. */
  readonly underLock: boolean;
  /** One test can be followed by more than one write. */
  readonly writesRepeatedly: boolean;
  /** The method's result comes from the variable. */
  readonly returnsIt: boolean;
}

export interface ReadShape {
  readonly kind: 'read';
  /** The value goes into a write of the same variable, as in `count++`. */
  readonly updates: boolean;
  /** The value decides whether the method writes the variable. */
  readonly guardsWrite: boolean;
  /** A branch compares the value with a constant. */
  readonly isTested: boolean;
}

export interface WriteShape {
  readonly kind: 'write';
  /** The value is computed from a read of the same variable. */
  readonly updates: boolean;
  /** The method may have read the variable before. */
  readonly followsRead: boolean;
  /** The innermost, where there are several. */
  readonly guard: Guard | null;
  readonly stores: 'null' | 'constant' | 'new-object' | 'result' | 'other';
  /** The method has made the object that it writes to, or is its constructor. */
  readonly initializes?: boolean;
  /** It fills a cache with what any thread would compute, and changes nothing else. Undefined if unknown. */
  readonly isRepeatable: boolean | undefined;
  /** The method has let another thread go on before, by a call of this name, such as `countDown`. */
  readonly handOver?: string;
}

export type AccessShape = ReadShape | WriteShape;

export interface Listing {
  /** The method, with its parameter types. */
  readonly method: string;
  readonly lines: readonly string[];
  /** The index in `lines` of the instruction that was asked about. */
  readonly marked: number;
}

/** `wide` is a `long` or a `double`, which may be read in halves (JLS 17.7). */
export type VariableType = 'boolean' | 'narrow' | 'wide' | 'reference';

/** An instruction that makes an object, or gets one from a call. */
export interface Allocation {
  /** The method that it calls, or the class that it makes. Empty for a simple array. */
  readonly maker: string;
  /** Its method, and the field that gets the object or else its number among its like. */
  readonly position: string;
  /** The method only makes the object for its caller. */
  readonly isReturned: boolean;
}

/** A method that only gets or sets a field. A `generated` one has no code in the source. */
export type Accessor = 'generated' | 'written';

/** How a thread came to hold a lock. */
export interface Acquisition {
  readonly takenAt: SourceFrame;
  /** As the source has it there, such as `this.stockLock`. */
  readonly expression?: string;
  /** The method that makes the access took it, or else that method's class or caller took its own. */
  readonly isNear: boolean;
  /** It is held while the thread waits for others, which must therefore not need it. */
  readonly spansWait: boolean;
}

/** What tells whether a library, or its user, has shared a racy object. */
export interface Surroundings {
  /** Of the class that declares the racy field. */
  readonly variableJar?: string;
  /** The static field that is the variable or leads to it, as `Owner.field`, and its class's jar. */
  readonly staticRoot?: string;
  readonly staticRootJar?: string;
  /** The classes that have an instance method on the stacks. */
  readonly receivers: readonly string[];
  /** Those of them, and of the field's class, that synchronize or are annotated as thread-safe. */
  readonly madeForSharing: readonly string[];
}

export interface Inspector {
  /** The names in it survive unrelated edits. Undefined without bytecode, and in older traces. */
  allocationAt(site: Site): Allocation | undefined;
  /** Undefined unless the instruction accesses a field or an element, or calls an accessor, without fences. */
  shapeOf(site: Site): AccessShape | undefined;
  accessorAt(site: Site): Accessor | undefined;
  /** The field, as `Owner.field`, that gets the object that is made at the site, or has the one used. */
  fieldHolding(object: Holder, site: Site, role: 'made' | 'used'): string | undefined;
  /** One for each of its real locks, or null where the code leaves a doubt. Undefined in older traces. */
  acquisitionsOf(access: Access): readonly (Acquisition | null)[] | undefined;
  /** The lock that is being taken there, as the source has it. */
  lockTakenAt(place: Place): string | undefined;
  /** The names of the methods of `java.util.concurrent` and `Object` that the site's method leads to. */
  signalsAround(site: Site): readonly string[];
  /** Whether both are in one method, with `first` nearer to its start. */
  precedes(first: Site, second: Site): boolean;
  listingOf(site: Site): Listing | undefined;
  /** The path of the jar that the site's class was loaded from. */
  jarOf(site: Site): string | undefined;
  /** The name of the class, in a form that survives the renumbering of anonymous classes. */
  stableClassName(member: Site | FieldInfo): string;
  /** By its simple name, whatever its package and retention. */
  hasAnnotation(field: FieldInfo, name: string): boolean;
  /** Whether the site is in a method that a test framework calls. */
  isInTest(site: Site): boolean;
  /** The test that is on this stack of the thread, as `Class#method`. */
  testAt(thread: ThreadRecord, place: Place): string | undefined;
  /** The test that a thread works for, where it has none on its stack. */
  testBehind(thread: ThreadRecord): string | undefined;
  /** `places` are those of the two accesses. Undefined in older traces. */
  surroundingsOf(holder: Holder, index: number, places: readonly Place[]): Surroundings | undefined;
  typeOf(holder: Holder, index: number): VariableType;
  /** What the variable refers to now; null for a primitive. */
  referentOf(holder: Holder, index: number): Holder | null;
  /** Whether what the variable refers to can never change. Undefined if null leaves that open. */
  refersToImmutable(holder: Holder, index: number): boolean | undefined;
  /** Whether it refers to an object whose own fields are all final. Undefined likewise. */
  refersToFinalsOnly(holder: Holder, index: number): boolean | undefined;
}
