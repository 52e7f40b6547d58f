import path from 'node:path';
import { opcodeOf } from '../../dist/vm/classfile/opcodes.js';
import { ROOT } from './processes.js';

export const MUTANTS_SOURCE = path.join(ROOT, 'test', 'fixtures', 'java', 'Mutants.java');

export const PUBLIC_STATIC = 0x9;
export const PUBLIC_SUPER = 0x21;
export const PUBLIC_INTERFACE = 0x601;
/** The last version that allows `jsr` and needs no stack maps. */
export const JAVA_5 = 49;

/** Mnemonics, byte values, `name:` labels, and `>name` or `>>name` for a two- or four-byte offset. */
export function assemble(listing) {
  const bytes = [];
  const labels = {};
  const jumps = [];
  for (const word of listing.trim().split(/\s+/)) {
    const width = 2 * word.match(/^>*/)[0].length;
    if (word.endsWith(':')) labels[word.slice(0, -1)] = bytes.length;
    else if (width === 0) bytes.push(/^\d/.test(word) ? Number(word) : opcodeOf(word));
    else
      jumps.push({
        label: word.replace(/^>+/, ''),
        at: bytes.push(...Array(width).fill(0)) - width,
        width,
      });
  }
  const code = Buffer.from(bytes);
  for (const { label, at, width } of jumps) code.writeIntBE(labels[label] - (at - 1), at, width);
  return code;
}

/** What `Mutants.java` reads: each class file after its length. */
export function mutantsFile(classFiles) {
  return Buffer.concat(
    classFiles.flatMap((bytes) => {
      const length = Buffer.alloc(4);
      length.writeUInt32BE(bytes.length);
      return [length, bytes];
    }),
  );
}
