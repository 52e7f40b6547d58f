/** Forms that several analyses treat alike. */
import { Op } from './forms.js';

export const READS: readonly Op[] = [Op.GetField, Op.GetStatic, Op.ArrayLoad];
export const WRITES: readonly Op[] = [Op.PutField, Op.PutStatic, Op.ArrayStore];
export const ACCESSES: readonly Op[] = [...READS, ...WRITES];
/** Those that name a method, as `invokedynamic` does not. */
export const CALLS: readonly Op[] = [
  Op.InvokeVirtual,
  Op.InvokeSpecial,
  Op.InvokeStatic,
  Op.InvokeInterface,
];
