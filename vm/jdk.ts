/** Everything that depends on the JDK's version, apart from the list of its native methods. */
import fs from 'node:fs';
import path from 'node:path';
import type { Place } from '../instrumentation/place.js';
import type { HeapObject } from './heap/heap-object.js';
import { textOf } from './heap/strings.js';
import { LaunchError } from './java-error.js';

/** How the VM reads and writes a `java.lang.Thread`. */
export interface ThreadLayout {
  /** Sets what a thread's constructor copies from the thread that runs it. */
  prepareFirst(thread: HeapObject): void;
  name(thread: HeapObject): string;
  isDaemon(thread: HeapObject): boolean;
  isInterrupted(thread: HeapObject): boolean;
  clearInterrupt(thread: HeapObject): void;
  /** The status is a JVMTI thread state. */
  setStatus(thread: HeapObject, status: number): void;
  setAlive(thread: HeapObject, alive: boolean): void;
  /** The place that called `Thread.start`, from the place of `start0`. */
  starter(start0: Place): Place;
}

export interface Jdk {
  readonly feature: number;
  /** The newest major version of class files that it runs. */
  readonly classVersion: number;
  readonly threads: ThreadLayout;
  /** What the VM initializes, in order, before the first thread exists. */
  readonly firstClasses: readonly string[];
  /** And once it exists, before `System.initPhase1`. */
  readonly coreClasses: readonly string[];
}

const NORMAL_PRIORITY = 5;

const JDK_17: Jdk = {
  feature: 17,
  classVersion: 61,
  threads: {
    prepareFirst: (thread) => void (thread.$priority = NORMAL_PRIORITY),
    name: (thread) => textOf(thread.$name),
    isDaemon: (thread) => thread.$daemon !== 0,
    isInterrupted: (thread) => thread.$interrupted !== 0,
    clearInterrupt: (thread) => void (thread.$interrupted = 0),
    setStatus: (thread, status) => void (thread.$threadStatus = status),
    setAlive: (thread, alive) => void (thread.$eetop = Number(alive)),
    starter: (start0) => start0.parent?.parent ?? start0,
  },
  firstClasses: [
    'java/lang/String',
    'java/lang/System',
    'java/lang/Class',
    'java/lang/ThreadGroup',
  ],
  coreClasses: ['java/lang/Module', 'java/lang/reflect/Method', 'java/lang/ref/Finalizer'],
};

const SUPPORTED = [JDK_17];

export interface JdkRelease {
  readonly jdk: Jdk;
  readonly version: string;
}

export function readRelease(home: string): JdkRelease {
  const file = path.join(home, 'release');
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  const version = /^JAVA_VERSION="(.+)"/m.exec(text)?.[1];
  const jdk = SUPPORTED.find(({ feature }) => feature === parseInt(version ?? '', 10));
  if (jdk === undefined || version === undefined) {
    const wanted = SUPPORTED.map(({ feature }) => feature).join(' or ');
    throw new LaunchError(
      `${home} is JDK ${version ?? 'of an unknown version'}: point --jdk or JAVA_HOME to JDK ${wanted}`,
    );
  }
  return { jdk, version };
}
