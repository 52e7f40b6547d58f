/** Unordered lists of waiting threads, which any thread can leave in constant time. */
import type { JavaThread } from './java-thread.js';

export function append(list: JavaThread[], thread: JavaThread): void {
  thread.listIndex = list.push(thread) - 1;
}

export function removeAt(list: JavaThread[], index: number): JavaThread {
  const removed = list[index];
  const last = list.pop() as JavaThread;
  if (last !== removed) list[(last.listIndex = index)] = last;
  return removed;
}

/** Returns false if the thread, which `append` added, has been taken out since. */
export function remove(list: JavaThread[], thread: JavaThread): boolean {
  if (list[thread.listIndex] !== thread) return false;
  removeAt(list, thread.listIndex);
  return true;
}
