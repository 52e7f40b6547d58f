import { SyncVariable } from '../../instrumentation/events/holder.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { JavaThread } from './java-thread.js';

export class Monitor extends SyncVariable {
  owner: JavaThread | null = null;
  /** How many times the owner has entered. */
  entries = 0;
  /** Whether the owner holds it for the JDK's housekeeping, so that leaving it releases nothing. */
  silent = false;
  /** Whether the owner took it as a tool. */
  heldByTool = false;
  /** The owner's epoch when it took it. */
  takenAt = 0;
  /** Threads that wait to enter. Null until there has been one. */
  blocked: JavaThread[] | null = null;
  /** Threads that wait to be notified. */
  waiting: JavaThread[] | null = null;

  constructor(readonly object: HeapObject) {
    super('monitor', object);
  }
}

export function monitorOf(object: HeapObject): Monitor {
  return object.header?.monitor ?? (object.notes().monitor = new Monitor(object));
}
