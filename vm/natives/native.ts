/** How a native method is written. `index.ts` lists the tables, one for each JDK class. */
import type { Mode } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { JavaArray } from '../heap/java-array.js';
import type { Value } from '../heap/values.js';
import type { Env } from '../task.js';
import type { JavaThread } from '../threads/java-thread.js';

/**
 * Takes an `Env`, the receiver if there is one, and the arguments. A `long` is a `bigint` and a
 * `boolean` is a `boolean`, both ways. It may throw a `JavaError`, and may be a generator (a `Task`)
 * in order to call Java or to block.
 */
export type NativeFunction = (env: Env, ...args: never[]) => unknown;

export type NativeFunctions = Readonly<Record<string, NativeFunction>>;

export function isTask(native: NativeFunction): boolean {
  return native.constructor.name === 'GeneratorFunction';
}

/** A hot native that takes and returns words, as compiled code does: see `Entry`. */
export class WordNative {
  constructor(
    readonly run: (thread: JavaThread, place: Place, ...words: never[]) => Value | void,
  ) {}
}

/** A native on words that cannot throw, block or be observed, and so needs no place on the stack. It serves as its own intrinsic. */
export class PureNative {
  constructor(readonly run: (thread: JavaThread, mode: Mode, ...words: never[]) => Value) {}
}

export type Native = NativeFunction | WordNative | PureNative;

/** Runs after a JDK method has returned normally. `first` is its receiver or first argument. */
export type Observer = (thread: JavaThread, first: never, result: Value, place: Place) => void;

/** Which of a method's words are an array that it reads or writes for its caller, and the range. */
export type ArrayUse = (
  ...words: never[]
) => [access: 'readRange' | 'writeRange', array: JavaArray | null, from: number, count: number];

export function whole(
  access: 'readRange' | 'writeRange',
  array: JavaArray | null,
): ReturnType<ArrayUse> {
  return [access, array, 0, array?.length ?? 0];
}

export interface NativeClass {
  readonly className: string;
  /** The virtual time that a call of one of its natives takes, where they call the system. */
  readonly nanosPerCall?: number;
  /**
   * A bare name stands for every `native` method of that name. A name with its descriptor, such as
   * `sqrt(D)D`, stands for that one method, and replaces its bytecode if it has any.
   */
  readonly methods?: Readonly<Record<string, Native>>;
  /** By name and descriptor: all its methods that use the caller's array in code that is not checked. */
  readonly arrayUses?: Readonly<Record<string, ArrayUse>>;
  /** By method name. */
  readonly observers?: Readonly<Record<string, Observer>>;
}

/** For a native that only sets up HotSpot or the JDK's C code, such as `initIDs`. */
export function nothingToDo(): void {}

/** JDK 21 wrapped many natives in Java methods, and added a `0` to the natives' own names. */
export function alsoWithZero<T>(
  names: string,
  methods: Readonly<Record<string, T>>,
): Readonly<Record<string, T>> {
  const renamed = names.split(/\s+/).map((name) => [`${name}0`, methods[name]] as const);
  return { ...methods, ...Object.fromEntries(renamed) };
}
