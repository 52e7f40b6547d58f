import type { Kind } from '../classfile/descriptors.js';
import { evaluate } from '../generated-code.js';
import type { Value } from '../heap/values.js';
import { NARROWING } from './operations.js';

const cases = Object.entries(NARROWING).map(
  ([kind, narrowed]) => `case '${kind}': return ${narrowed};`,
);

/** Cuts an int down to a smaller type, and leaves any other value alone. */
export const narrow = evaluate<(kind: Kind, value: Value) => Value>(
  `function narrow(kind, a) { switch (kind) { ${cases.join(' ')} default: return a; } }`,
);
