/**
 * A read-write lock promises a reader that it follows the writers, and nothing of other readers. So
 * a reader's own acquires are dropped, and the writers release to a variable of their own.
 */
import { Mode } from '../../instrumentation/events/mode.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { JavaThread } from '../threads/java-thread.js';

/** A plain field of the lock lends the variable its index, which no volatile access has. */
function writersIndex({ cls }: HeapObject): number {
  return cls.instanceFields.findIndex((field) => !field.isVolatile);
}

export function endWriting(thread: JavaThread, lock: HeapObject, mode: Mode): void {
  thread.vm.sync.volatileWrite(thread, lock, writersIndex(lock), mode);
}

export function followWriters(thread: JavaThread, lock: HeapObject): void {
  const { order, sync } = thread.vm;
  if (order === 'promised') sync.volatileRead(thread, lock, writersIndex(lock), Mode.trusted);
}
