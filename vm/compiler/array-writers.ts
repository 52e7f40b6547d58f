import type { JavaClass } from '../loading/java-class.js';
import { observeStore } from './check-writers.js';
import { observeElement } from './element-check-writers.js';
import type { Translation } from './translation.js';

function dataOf({ loop, facts }: Translation, array: string): string {
  const hoisted = facts.nonNull.has(array) ? loop?.steady?.dataOf(array) : undefined;
  return hoisted ?? `${array}.data`;
}

/** An index that is out of bounds finds `undefined`: V8's own test of the bounds then serves as ours. */
function popElement(
  translation: Translation,
  ...otherFailures: ((array: string) => string)[]
): { array: string; index: string } {
  const { stack, facts, instruction } = translation;
  const [array, index] = stack.popSlots(2);
  const failures = otherFailures.map((failure) => failure(array));
  const isOutside =
    instruction.form.kind === 'J'
      ? `${index} >>> 0 >= ${array}.length`
      : `${dataOf(translation, array)}[${index}] === undefined`;
  if (!facts.inBounds.has(`${array} ${index}`)) failures.unshift(isOutside);
  translation.requireNonNull(array, ...failures);
  facts.inBounds.add(`${array} ${index}`);
  return { array, index };
}

export function arrayLength(translation: Translation): void {
  const array = translation.stack.popSlot();
  translation.requireNonNull(array);
  const length = translation.out.temporary(`${array}.length`);
  translation.loop?.steady?.noteFunction(length, array);
  translation.stack.push('I', length);
}

/** Returns the variable that holds an element that is no long. */
function loadWord(translation: Translation): { array: string; index: string; value: string } {
  const { out, stack, facts } = translation;
  const [array, index] = stack.popSlots(2);
  translation.requireNonNull(array);
  const value = out.temporary(`${dataOf(translation, array)}[${index}]`);
  if (!facts.inBounds.has(`${array} ${index}`))
    out.line(`if (${value} === undefined) ${translation.failure()}`);
  facts.inBounds.add(`${array} ${index}`);
  return { array, index, value };
}

export function arrayLoad(translation: Translation): void {
  const { out, stack } = translation;
  const { kind } = translation.instruction.form;
  if (kind === 'J') {
    const { array, index } = popElement(translation);
    observeElement(translation, 'read', array, index);
    const low = out.temporary(`${dataOf(translation, array)}[2 * ${index}]`);
    return stack.push(kind, low, out.temporary(`${dataOf(translation, array)}[2 * ${index} + 1]`));
  }
  if (translation.reusesLoad(kind, 2)) return;
  const { array, index, value } = loadWord(translation);
  observeElement(translation, 'read', array, index);
  if (kind === 'L')
    translation.loop?.steady?.noteLoad(
      translation.instruction,
      { low: value, high: '0' },
      array,
      index,
    );
  stack.push(kind, value);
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
    out.line(`${dataOf(translation, array)}[2 * ${index}] = ${low};`);
    out.line(`${dataOf(translation, array)}[2 * ${index} + 1] = ${high};`);
  } else if (kind === 'B') {
    const booleans = translation.classConstant(vm.classes.primitive('Z').arrayClass());
    out.line(
      `${dataOf(translation, array)}[${index}] = ${array}.cls === ${booleans} ? ${low} & 1 : ${low};`,
    );
  } else {
    out.line(`${dataOf(translation, array)}[${index}] = ${low};`);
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
  translation.out.line(`if (heap.isOverfull) ${translation.retry()}`);
  const allocation = `heap.newArray(${translation.classConstant(cls)}, ${length}, ${translation.place})`;
  translation.pushNonNull(translation.out.temporary(allocation));
}

export function newMultiArray(translation: Translation): void {
  const { link, extra } = translation.instruction;
  const lengths = popLengths(translation, link as JavaClass, extra).join(', ');
  const cls = translation.classConstant(link as JavaClass);
  translation.out.line(`if (!heap.hasRoomFor(${cls}, [${lengths}])) ${translation.retry()}`);
  const allocation = `heap.newMultiArray(${cls}, [${lengths}], ${translation.place})`;
  translation.pushNonNull(translation.out.temporary(allocation));
}
