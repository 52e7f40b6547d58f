/** Names an instruction in a way that survives moved lines and renumbered lambdas. */
import { Flag } from '../classfile/access-flags.js';
import { readCode } from '../classfile/attributes.js';
import type { Method } from '../loading/method.js';
import { decode, decodeAll } from './decode.js';

/** javac numbers lambdas and anonymous classes by their order in the file. */
export function withoutNumbers(name: string): string {
  return name.replace(/\$\d+/g, '$');
}

/** Counts the instructions like the one at `pc` that come before it, in methods of the same name. */
function ordinalOf(method: Method, pc: number): number {
  const wanted = decode(readCode(method.info).bytes, pc);
  const name = withoutNumbers(method.name);
  let ordinal = 0;
  for (const first of method.owner.methods.slice(0, method.index + 1)) {
    const each = first.inVersion(method.version);
    if (withoutNumbers(each.name) !== name || each.has(Flag.native | Flag.abstract)) continue;
    for (const [at, { form, operand }] of decodeAll(readCode(each.info).bytes)) {
      const isEarlier = each !== method || at < pc;
      if (isEarlier && form === wanted.form && operand === wanted.operand) ordinal++;
    }
  }
  return ordinal;
}

export function stableNameOf(method: Method, pc: number): string {
  const name = withoutNumbers(`${method.owner.name}.${method.name}`);
  return pc < 0 ? name : `${name}#${ordinalOf(method, pc)}`;
}
