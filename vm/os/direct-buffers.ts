import type { HeapObject } from '../heap/heap-object.js';
import { highWord, lowWord } from '../heap/values.js';
import { construct, type Env, type Task } from '../task.js';

const BUFFER = 'java/nio/DirectByteBuffer';

/** JNI's `NewDirectByteBuffer`. The constructor that it calls takes a long from JDK 21 on. */
export function wrapInBuffer(env: Env, address: bigint, capacity: number): Task<HeapObject> {
  const words = [lowWord(address), highWord(address), capacity | 0];
  return env.vm.classes.bootClass(BUFFER).declaredMethod('<init>', '(JJ)V') === undefined
    ? construct(env, BUFFER, '(JI)V', ...words)
    : construct(env, BUFFER, '(JJ)V', ...words, 0);
}
