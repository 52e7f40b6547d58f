/** Tells the program's classes and objects from those that the JDK or a test framework has for itself. */
import { isTestHarness } from '../../instrumentation/policy/test-harness.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { JavaClass } from '../loading/java-class.js';
import { isHarnessPlace } from './tests/harness-work.js';

export function isProgramsClass({ jdk, name }: JavaClass): boolean {
  return !jdk && !isTestHarness(name);
}

/** Whoever first gave a thread its table of thread-locals, the program's values go there too. */
export function mayHoldProgramsState({ cls, origin }: HeapObject): boolean {
  if (cls.name === 'java/lang/String') return false;
  if (isProgramsClass(cls.elementClass()) || cls.name.includes('$ThreadLocalMap')) return true;
  return origin.mode.orders && !isHarnessPlace(origin);
}
