/** Where each JDK keeps the state of a `java.lang.Thread`. */
import type { Place } from '../../instrumentation/events/place.js';
import type { HeapObject } from '../heap/heap-object.js';
import { textOf } from '../heap/strings.js';
import { getLong, type Value } from '../heap/values.js';

/** How the VM reads and writes a `java.lang.Thread`. */
export interface ThreadLayout {
  /** The descriptor and arguments of a `ThreadGroup` constructor that needs no current thread. */
  mainGroupArguments(parent: HeapObject, name: HeapObject): [string, ...Value[]];
  /** Sets what a thread's constructor copies from the thread that runs it. */
  prepareFirst(thread: HeapObject): void;
  name(thread: HeapObject): string;
  isDaemon(thread: HeapObject): boolean;
  isInterrupted(thread: HeapObject): boolean;
  clearInterrupt(thread: HeapObject): void;
  /** The status is a JVMTI thread state. */
  setStatus(thread: HeapObject, status: number): void;
  setAlive(thread: HeapObject, alive: boolean): void;
  /** The place that asked for the thread to be started, from the place of `start0`. */
  starter(start0: Place): Place;
}

const NORMAL_PRIORITY = 5;
const MAX_PRIORITY = 10;
/** The classes that only pass a request to start a thread on. */
const GO_BETWEENS = /^java\.(lang\.(Thread|System\$\d+)|util\.concurrent\.ThreadPerTaskExecutor)$/;

/** The JDK's own virtual thread for a VM without continuations. It has a green thread to itself. */
export function isVirtualThread(thread: HeapObject): boolean {
  return thread.cls.name === 'java/lang/ThreadBuilders$BoundVirtualThread';
}

export const STATE_IN_THREAD: ThreadLayout = {
  mainGroupArguments: (parent, name) => [
    '(Ljava/lang/Void;Ljava/lang/ThreadGroup;Ljava/lang/String;)V',
    null,
    parent,
    name,
  ],
  prepareFirst: (thread) => void (thread.$priority = NORMAL_PRIORITY),
  name: (thread) => textOf(thread.$name),
  isDaemon: (thread) => thread.$daemon !== 0,
  isInterrupted: (thread) => thread.$interrupted !== 0,
  clearInterrupt: (thread) => void (thread.$interrupted = 0),
  setStatus: (thread, status) => void (thread.$threadStatus = status),
  setAlive: (thread, alive) => void (thread.$eetop = Number(alive)),
  starter: (start0) => start0.parent?.parent ?? start0,
};

/** With virtual threads, some of the state moved to a holder, which the constructor makes. */
export const STATE_IN_HOLDER: ThreadLayout = {
  ...STATE_IN_THREAD,
  mainGroupArguments: (parent, name) => [
    '(Ljava/lang/ThreadGroup;Ljava/lang/String;IZ)V',
    parent,
    name,
    MAX_PRIORITY,
    0,
  ],
  prepareFirst: () => {},
  isDaemon: (thread) => (thread.$holder as HeapObject).$daemon !== 0,

  name(thread) {
    const name = textOf(thread.$name);
    return name === '' && isVirtualThread(thread) ? `virtual-${getLong(thread, '$tid')}` : name;
  },

  starter(start0) {
    let place = start0;
    while (place.parent !== null && GO_BETWEENS.test(place.site?.frame().class ?? ''))
      place = place.parent;
    return place;
  },

  setStatus(thread, status) {
    if (thread.$holder !== null) (thread.$holder as HeapObject).$threadStatus = status;
  },
};
