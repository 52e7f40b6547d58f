import type { JavaClass } from '../loading/java-class.js';
import { observeElement, observeStore } from './check-writers.js';
import type { Translation } from './translation.js';

function popElement(
  translation: Translation,
  ...otherFailures: ((array: string) => string)[]
): { array: string; index: string } {
  const [array, index] = translation.stack.popSlots(2);
  const failures = otherFailures.map((failure) => failure(array));
  translation.requireNonNull(array, `${index} >>> 0 >= ${array}.length`, ...failures);
  return { array, index };
}

export function arrayLength(translation: Translation): void {
  const array = translation.stack.popSlot();
  translation.requireNonNull(array);
  translation.stack.push('I', translation.out.temporary(`${array}.length`));
}

export function arrayLoad(translation: Translation): void {
  const { out, stack } = translation;
  const { kind } = translation.instruction.form;
  const { array, index } = popElement(translation);
  observeElement(translation, 'read', array, index);
  if (kind !== 'J') return stack.push(kind, out.temporary(`${array}.data[${index}]`));
  stack.push(
    kind,
    out.temporary(`${array}.data[2 * ${index}]`),
    out.temporary(`${array}.data[2 * ${index} + 1]`),
  );
}

export function arrayStore(translation: Translation): void {
  const { out, stack, vm } = translation;
  const { kind } = translation.instruction.form;
  const { low, high } = stack.pop(kind);
  const objects = (): string =>
    translation.classConstant(vm.classes.bootClass('java/lang/Object').arrayClass());
  const misfits = (array: string): string =>
    `(${array}.cls !== ${objects()} && ${low} !== null && !${low}.cls.isSubtypeOf(${array}.cls.component))`;
  const { array, index } =
    kind === 'L' && low !== 'null' ? popElement(translation, misfits) : popElement(translation);
  if (kind === 'L') observeStore(translation, 'observeElementStore', array, low);
  observeElement(translation, 'write', array, index);
  if (kind === 'J') {
    out.line(`${array}.data[2 * ${index}] = ${low};`);
    out.line(`${array}.data[2 * ${index} + 1] = ${high};`);
  } else if (kind === 'B') {
    const booleans = translation.classConstant(vm.classes.primitive('Z').arrayClass());
    out.line(`${array}.data[${index}] = ${array}.cls === ${booleans} ? ${low} & 1 : ${low};`);
  } else {
    out.line(`${array}.data[${index}] = ${low};`);
  }
}

/** Pops the lengths of an array and those inside it, and leaves a bad one to the interpreter. */
function popLengths(translation: Translation, cls: JavaClass, dimensions: number): string[] {
  const lengths = translation.stack.popSlots(dimensions);
  let level = cls;
  for (const length of lengths) {
    translation.out.line(
      `if (${length} >>> 0 > ${translation.vm.heap.maxLength(level)}) ${translation.retry()}`,
    );
    level = level.component as JavaClass;
  }
  return lengths;
}

export function newArray(translation: Translation): void {
  const cls = translation.instruction.link as JavaClass;
  const [length] = popLengths(translation, cls, 1);
  const allocation = `heap.newArray(${translation.classConstant(cls)}, ${length}, ${translation.place})`;
  translation.stack.pushNonNull(translation.out.temporary(allocation));
}

export function newMultiArray(translation: Translation): void {
  const { link, extra } = translation.instruction;
  const lengths = popLengths(translation, link as JavaClass, extra).join(', ');
  const allocation = `heap.newMultiArray(${translation.classConstant(link as JavaClass)}, [${lengths}], ${translation.place})`;
  translation.stack.pushNonNull(translation.out.temporary(allocation));
}
