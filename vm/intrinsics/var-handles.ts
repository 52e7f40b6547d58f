/**
 * Ordered accesses through the plain kinds of `VarHandle`: to an instance's int or reference field,
 * and to an element of an array of references. The JDK's own way there is five calls deep.
 */
import { Edition } from '../../instrumentation/events/edition.js';
import { kindOf, parseMethodDescriptor } from '../classfile/descriptors.js';
import { classOf, type HeapObject } from '../heap/heap-object.js';
import type { ObjectArray } from '../heap/java-array.js';
import { instanceFieldAt } from '../heap/raw-access.js';
import type { Reference, Value } from '../heap/values.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Intrinsic, Method } from '../loading/method.js';
import * as atomics from './atomics.js';

const HANDLES = 'java/lang/invoke/VarHandle';

function isA(value: Value, mirror: Value): boolean {
  return value === null || (value as HeapObject).cls.isSubtypeOf(classOf(mirror as HeapObject));
}

/** Remembers whether a call site's last handle was of the class that it serves, and not an exact one. */
class HandleTest {
  private known: HeapObject | null = null;

  constructor(private readonly className: string) {}

  passes(handle: HeapObject): boolean {
    if (handle === this.known) return true;
    if (handle.cls.name !== this.className || handle.$exact !== 0) return false;
    this.known = handle;
    return true;
  }
}

/** The field that the handle leads to in `holder`, if `values` would pass its casts. */
function fieldOf(handle: HeapObject, holder: Reference, a: Value, b: Value): Field | undefined {
  if (holder === null || !isA(holder, handle.$receiverType)) return undefined;
  const field = instanceFieldAt(holder, handle.$fieldOffset as number);
  const fits = !field?.isReference || (isA(a, handle.$fieldType) && isA(b, handle.$fieldType));
  return fits ? field : undefined;
}

function hasElement(
  handle: HeapObject,
  array: Reference,
  index: number,
  a: Value,
  b: Value,
): boolean {
  if (array === null || !isA(array, handle.$arrayType)) return false;
  const { mirror } = array.cls.component as JavaClass;
  return index >= 0 && index < (array as ObjectArray).length && isA(a, mirror) && isA(b, mirror);
}

type Access = 'load' | 'store' | 'compareAndSet';

const ON_FIELD: Readonly<Record<Access, (test: HandleTest) => Intrinsic>> = {
  load: (test) => (thread, mode, handle, holder) => {
    const field = test.passes(handle) ? fieldOf(handle, holder, null, null) : undefined;
    if (field === undefined || !atomics.maySynchronize(thread, mode)) return undefined;
    return atomics.loadField(thread, mode, holder, field);
  },
  store: (test) => (thread, mode, handle, holder, value) => {
    const field = test.passes(handle) ? fieldOf(handle, holder, value, null) : undefined;
    if (field === undefined || !atomics.maySynchronize(thread, mode)) return undefined;
    return atomics.storeField(thread, mode, holder, field, value);
  },
  compareAndSet: (test) => (thread, mode, handle, holder, old, value) => {
    const field = test.passes(handle) ? fieldOf(handle, holder, old, value) : undefined;
    if (field === undefined || !atomics.maySynchronize(thread, mode)) return undefined;
    return atomics.compareAndSetField(thread, mode, holder, field, old, value);
  },
};

const ON_ELEMENT: Readonly<Record<Access, (test: HandleTest) => Intrinsic>> = {
  load: (test) => (thread, mode, handle, array, index) => {
    const fits = test.passes(handle) && hasElement(handle, array, index, null, null);
    if (!fits || !atomics.maySynchronize(thread, mode)) return undefined;
    return atomics.loadElement(thread, mode, array, index);
  },
  store: (test) => (thread, mode, handle, array, index, value) => {
    const fits = test.passes(handle) && hasElement(handle, array, index, value, null);
    if (!fits || !atomics.maySynchronize(thread, mode)) return undefined;
    return atomics.storeElement(thread, mode, array, index, value);
  },
  compareAndSet: (test) => (thread, mode, handle, array, index, old, value) => {
    const fits = test.passes(handle) && hasElement(handle, array, index, old, value);
    if (!fits || !atomics.maySynchronize(thread, mode)) return undefined;
    return atomics.compareAndSetElement(thread, mode, array, index, old, value);
  },
};

const ACCESSES: Readonly<Record<string, Access | undefined>> = {
  getVolatile: 'load',
  getAcquire: 'load',
  setVolatile: 'store',
  setRelease: 'store',
  compareAndSet: 'compareAndSet',
  weakCompareAndSet: 'compareAndSet',
};

/** What follows the coordinates in a call site's shape, where `#` is the variable's kind. */
const SHAPES: Readonly<Record<Access, string>> = {
  load: ')#',
  store: '#)V',
  compareAndSet: '##)Z',
};

/** The kinds of its parameters and its result. A result that would need a cast has none. */
function shapeOf(descriptor: string): string {
  const { parameters, result } = parseMethodDescriptor(descriptor);
  const needsCast = kindOf(result) === 'L' && result !== 'Ljava/lang/Object;';
  return `${parameters.map(kindOf).join('')})${needsCast ? '' : kindOf(result)}`;
}

/** For a call site of a signature polymorphic method. */
export function varHandleIntrinsic({ owner, name }: Method, descriptor: string): Intrinsic | null {
  const access = ACCESSES[name];
  if (owner.name !== HANDLES || access === undefined || owner.vm.edition < Edition.Third)
    return null;
  const fits = (coordinates: string, kind: string): boolean =>
    shapeOf(descriptor) === coordinates + SHAPES[access].replaceAll('#', kind);
  if (fits('LI', 'L')) return ON_ELEMENT[access](new HandleTest(`${HANDLES}References$Array`));
  if (!fits('L', 'L') && !fits('L', 'I')) return null;
  const family = fits('L', 'L') ? 'References' : 'Ints';
  return ON_FIELD[access](new HandleTest(`${HANDLES}${family}$FieldInstanceReadWrite`));
}
