/** Writes allocation, type tests and monitors. */
import { Flag } from '../classfile/access-flags.js';
import { keepsOrigin } from '../heap/object-layout.js';
import { OBJECT_ALIGNMENT } from '../heap/object-size.js';
import { hasFinalizer } from '../heap/references.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Translation } from './translation.js';

/**
 * The allocation stands just before the constructor's stores, and their checks need no object
 * (`field-check-writers.ts`). V8 can then fill it in one go, or do without it.
 */
function newPlainObject(translation: Translation, cls: JavaClass, allocator: string): string {
  const { out, vm } = translation;
  const object = out.postponedTemporary(`new ${allocator}(null)`);
  if (vm.pipeline.groupsChecks && vm.pipeline.fields.shares) {
    // A transaction keeps the objects that it accesses.
    out.line(`if (thread.transaction !== null) ${translation.retry()}`);
    translation.newObjects.set(object, cls);
  }
  return object;
}

export function newObject(translation: Translation): void {
  const { out, vm } = translation;
  const cls = translation.instruction.link as JavaClass;
  translation.requireInitialized(cls);
  out.line(`if (heap.refusesObjects) ${translation.retry()}`);
  const allocator = out.constant(vm.heap.allocatorOf(cls), cls.name);
  const isPlain = !keepsOrigin(cls) && !hasFinalizer(cls) && vm.pipeline.listeners === null;
  const object = isPlain
    ? newPlainObject(translation, cls, allocator)
    : out.temporary(`new ${allocator}(${translation.place})`);
  const units = vm.heap.allocatorOf(cls).bytes / OBJECT_ALIGNMENT;
  out.line(`heap.compiledUnits = (heap.compiledUnits + ${units}) | 0;`);
  translation.pushNonNull(object);
  translation.facts.checked.set(object, { mode: null, seen: '0', bits: 0 });
}

function isInstance(translation: Translation, object: string, cls: JavaClass): string {
  const name = translation.classConstant(cls);
  if (cls.isInterface || cls.component !== null) return `${object}.cls.isSubtypeOf(${name})`;
  if (cls.has(Flag.final)) return `(${object}.cls === ${name})`;
  return `(${object}.cls.ancestry[${cls.ancestry.length - 1}] === ${name})`;
}

/** A type test that has only ever seen null is not linked. */
function requireNull(translation: Translation, object: string): void {
  translation.out.line(`if (${object} !== null) ${translation.retryUnlinked()}`);
}

export function checkCast(translation: Translation): void {
  const cls = translation.instruction.link as JavaClass | null;
  const object = translation.stack.popSlot();
  if (cls === null) requireNull(translation, object);
  else
    translation.out.line(
      `if (${object} !== null && !${isInstance(translation, object, cls)}) ${translation.failure()}`,
    );
  translation.stack.push('L', object);
}

export function instanceOf(translation: Translation): void {
  const { out, stack } = translation;
  const cls = translation.instruction.link as JavaClass | null;
  const object = stack.popSlot();
  if (cls === null) requireNull(translation, object);
  stack.push(
    'I',
    cls === null
      ? '0'
      : out.temporary(`${object} !== null && ${isInstance(translation, object, cls)} ? 1 : 0`),
  );
}

export function enterMonitor(translation: Translation, lock: string, exit?: () => string): void {
  if (translation.vm.sync.listeners !== null)
    translation.out.line(`thread.lockingAt = ${translation.place};`);
  translation.spendSynchronization(
    `!monitors.tryEnter(thread, ${lock}, ${translation.mode})`,
    exit,
  );
}

export function monitorEnter(translation: Translation): void {
  const lock = translation.stack.popSlot();
  translation.requireNonNull(lock);
  enterMonitor(translation, lock);
}

export function monitorExit(translation: Translation): void {
  const lock = translation.stack.popSlot();
  translation.requireNonNull(lock, `!monitors.exit(thread, ${lock})`);
  translation.endSpan();
}
