/** Everything that depends on the JDK's version, apart from the list of its native methods. */
import type { HeapObject } from '../heap/heap-object.js';
import type { JavaClass } from '../loading/java-class.js';
import { modifiersOf } from '../reflection/inner-classes.js';
import { type Launcher, LAUNCHER_17, LAUNCHER_21, LAUNCHER_25 } from './launchers.js';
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
  /** Whether the linkers of `MethodHandleNatives` take the index of the constant. */
  readonly linksWithPoolIndex: boolean;
  /** Sets the fields of a `Class` that stand for what other versions ask of natives. */
  completeMirror(mirror: HeapObject, cls: JavaClass): void;
  /** The messages of `Method.invoke`. */
  wrongArgumentCount(given: number, expected: number): string;
  wrongReceiver(given: JavaClass, expected: JavaClass): string;
  /** The message of `ProcessBuilder.start`. */
  failedToExecute(errno: number, reason: string): string;
}

const JDK_17: Jdk = {
  feature: 17,
  classVersion: 61,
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
  linksWithPoolIndex: true,
  completeMirror: () => {},
  wrongArgumentCount: () => 'wrong number of arguments',
  wrongReceiver: () => 'object is not an instance of declaring class',
  failedToExecute: (errno, reason) => `error=${errno}, ${reason}`,
};

const JDK_21: Jdk = {
  ...JDK_17,
  feature: 21,
  classVersion: 65,
  threads: STATE_IN_HOLDER,
  launcher: LAUNCHER_21,
  // Reflection refuses to touch a field before this class is initialized.
  laterClasses: ['java/lang/invoke/MethodHandleNatives'],
  linksWithPoolIndex: false,
  wrongArgumentCount: (given, expected) =>
    `wrong number of arguments: ${given} expected: ${expected}`,
  failedToExecute: (errno, reason) => `Exec failed, error: ${errno} (${reason}) `,
};

const JDK_25: Jdk = {
  ...JDK_21,
  feature: 25,
  classVersion: 69,
  launcher: LAUNCHER_25,
  wrongReceiver: (given, expected) =>
    `object of type ${given.binaryName()} is not an instance of ${expected.binaryName()}`,

  completeMirror(mirror, cls) {
    mirror.$modifiers = modifiersOf(cls);
    mirror.$primitive = Number(cls.isPrimitive);
    mirror.$protectionDomain = cls.elementClass().protectionDomain;
  },
};

export const SUPPORTED_JDKS: readonly Jdk[] = [JDK_17, JDK_21, JDK_25];
