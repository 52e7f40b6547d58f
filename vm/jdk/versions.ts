/** Everything that depends on the JDK's version, apart from the list of its native methods. */
import type { HeapObject } from '../heap/heap-object.js';
import type { JavaClass } from '../loading/java-class.js';
import { modifiersOf } from '../reflection/inner-classes.js';
import { type Launcher, LAUNCHER_17, LAUNCHER_21, LAUNCHER_22, LAUNCHER_23 } from './launchers.js';
import { STATE_IN_HOLDER, STATE_IN_THREAD, type ThreadLayout } from './thread-layouts.js';

export interface Jdk {
  readonly feature: number;
  /** The newest major version of class files that it runs. */
  readonly classVersion: number;
  readonly threads: ThreadLayout;
  readonly launcher: Launcher;
  /** What the VM initializes, in order, before the first thread exists. */
  readonly firstClasses: readonly string[];
  /** And once it exists, before `System.initPhase1`. */
  readonly coreClasses: readonly string[];
  /** And after it. */
  readonly laterClasses: readonly string[];
  /** Whether `Class.getName` has a number after `$$Lambda`. Libraries know a lambda by that name. */
  readonly numbersLambdas: boolean;
  /** Sets the fields of a `Class` that stand for what other versions ask of natives. */
  completeMirror(mirror: HeapObject, cls: JavaClass): void;
  /** The messages of `Method.invoke`. */
  wrongArgumentCount(given: number, expected: number): string;
  wrongReceiver(given: JavaClass, expected: JavaClass): string;
  /** The message of `ProcessBuilder.start`. */
  failedToExecute(errno: number, reason: string): string;
}

/** The major version of class files is the JDK's own, plus this. */
const CLASS_VERSION_OFFSET = 44;

function numbered(feature: number): Pick<Jdk, 'feature' | 'classVersion'> {
  return { feature, classVersion: feature + CLASS_VERSION_OFFSET };
}

const JDK_17: Jdk = {
  ...numbered(17),
  threads: STATE_IN_THREAD,
  launcher: LAUNCHER_17,
  firstClasses: [
    'java/lang/String',
    'java/lang/System',
    'java/lang/Class',
    'java/lang/ThreadGroup',
  ],
  coreClasses: ['java/lang/Module', 'java/lang/reflect/Method', 'java/lang/ref/Finalizer'],
  laterClasses: [],
  numbersLambdas: true,
  completeMirror: () => {},
  wrongArgumentCount: () => 'wrong number of arguments',
  wrongReceiver: () => 'object is not an instance of declaring class',
  failedToExecute: (errno, reason) => `error=${errno}, ${reason}`,
};

/** Reflection moves to method handles. */
const JDK_18: Jdk = {
  ...JDK_17,
  ...numbered(18),
  // Reflection refuses to touch a field before this class is initialized.
  laterClasses: ['java/lang/invoke/MethodHandleNatives'],
  wrongArgumentCount: (given, expected) =>
    `wrong number of arguments: ${given} expected: ${expected}`,
};

/** Virtual threads. */
const JDK_19: Jdk = { ...JDK_18, ...numbered(19), threads: STATE_IN_HOLDER };
const JDK_20: Jdk = { ...JDK_19, ...numbered(20) };

const JDK_21: Jdk = {
  ...JDK_20,
  ...numbered(21),
  launcher: LAUNCHER_21,
  numbersLambdas: false,
  failedToExecute: (errno, reason) => `Exec failed, error: ${errno} (${reason}) `,
};

const JDK_22: Jdk = {
  ...JDK_21,
  ...numbered(22),
  launcher: LAUNCHER_22,
  wrongReceiver: (given, expected) =>
    `object of type ${given.binaryName()} is not an instance of ${expected.binaryName()}`,
  // The new wording came with JDK 25, and went back only to the updates of 21.
  failedToExecute: (errno, reason) => JDK_17.failedToExecute(errno, reason),
};

const JDK_23: Jdk = { ...JDK_22, ...numbered(23), launcher: LAUNCHER_23 };
const JDK_24: Jdk = { ...JDK_23, ...numbered(24) };

const JDK_25: Jdk = {
  ...JDK_24,
  ...numbered(25),
  failedToExecute: (errno, reason) => JDK_21.failedToExecute(errno, reason),

  completeMirror(mirror, cls) {
    mirror.$modifiers = modifiersOf(cls);
    mirror.$primitive = Number(cls.isPrimitive);
    mirror.$protectionDomain = cls.elementClass().protectionDomain;
  },
};

/** Oldest first. */
export const SUPPORTED_JDKS: readonly Jdk[] = [
  JDK_17,
  JDK_18,
  JDK_19,
  JDK_20,
  JDK_21,
  JDK_22,
  JDK_23,
  JDK_24,
  JDK_25,
];

/** A JDK that is newer than all of those is taken to be like the last. Undefined for an older one. */
export function jdkWithFeature(feature: number): Jdk | undefined {
  const known = SUPPORTED_JDKS.findLast((jdk) => jdk.feature <= feature);
  return known && { ...known, ...numbered(feature) };
}
