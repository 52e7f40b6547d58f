import type { Kind } from '../classfile/descriptors.js';
import { evaluate } from '../generated-code.js';
import type { ArrayData, JavaArray, PrimitiveData } from './java-array.js';

type CopyLoop = (
  source: ArrayData,
  from: number,
  target: ArrayData,
  to: number,
  count: number,
) => void;

/** Up to here a loop beats making a view, which also moves a short array off V8's heap. */
const MAX_LOOPED = 64;

/** Each kind gets its own copy of the loop, so that V8 sees one type of array in each. */
function copyLoop(kind: string): CopyLoop {
  const body = `function copy${kind}(source, from, target, to, count) {
    if (source === target && from < to) for (let i = count - 1; i >= 0; i--) target[to + i] = source[from + i];
    else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
  }`;
  return evaluate<CopyLoop>(body);
}

const LOOPS = Object.fromEntries([...'ZBCSIJFDL'].map((kind) => [kind, copyLoop(kind)])) as Record<
  Kind,
  CopyLoop
>;

/** Copies between arrays of the same kind, which may overlap. Nothing is checked. */
export function copyElements(
  source: JavaArray,
  from: number,
  target: JavaArray,
  to: number,
  count: number,
): void {
  const kind = source.cls.elementKind;
  const scale = kind === 'J' ? 2 : 1;
  if (count <= MAX_LOOPED || kind === 'L') {
    LOOPS[kind](source.data, from * scale, target.data, to * scale, count * scale);
  } else {
    const range = (source.data as PrimitiveData).subarray(from * scale, (from + count) * scale);
    (target.data as PrimitiveData).set(range, to * scale);
  }
}
