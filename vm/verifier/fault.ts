import { JavaError } from '../java-error.js';
import type { Method } from '../loading/method.js';
import { describeType, type Type } from './types.js';

/** A broken rule, in words that follow a method's name and an offset. */
export class Fault {
  constructor(readonly reason: string) {}
}

export function demand(holds: boolean, reason: string): asserts holds {
  if (!holds) throw new Fault(reason);
}

export function badType(where: string, found: Type, wanted: string): Fault {
  return new Fault(`Bad type ${where}: found ${describeType(found)}, expected ${wanted}`);
}

export function verifyError({ reason }: Fault, method: Method, pc: number): JavaError {
  const message = `${reason}, in ${method.describe()} at offset ${pc}`;
  return new JavaError('java/lang/VerifyError', message);
}
