/** Lists and reads the classes of one folder or jar of a class path. */
import fs from 'node:fs';
import path from 'node:path';
import { readJar } from '../../instrumentation/read-jar.js';
import { systemReason } from '../../instrumentation/system-reason.js';
import { Flag } from '../../vm/classfile/access-flags.js';
import { MalformedClassFile } from '../../vm/classfile/byte-reader.js';
import { parseClassFile } from '../../vm/classfile/class-file.js';
import { dotted } from '../../vm/classfile/descriptors.js';
import { UserError } from '../user-error.js';

export interface ClassFile {
  /** The binary name. */
  readonly name: string;
  readonly bytes: Buffer;
}

/** `module-info`, `package-info` and what lies under `META-INF` have a hyphen, as no class does. */
function classNameOf(file: string): string | undefined {
  if (!file.endsWith('.class') || file.includes('-')) return undefined;
  return file.slice(0, -'.class'.length).split(/[/\\]/).join('.');
}

function readFolder(folder: string, wanted: (file: string) => boolean): [string, Uint8Array][] {
  const files = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(wanted);
  return files.map((file) => [file, fs.readFileSync(path.join(folder, file))]);
}

export function isFolder(entry: string): boolean {
  return fs.statSync(entry, { throwIfNoEntry: false })?.isDirectory() === true;
}

/** Sorted by name, so that a seed means the same on every machine. */
export function classesIn(entry: string, wanted: (name: string) => boolean): ClassFile[] {
  if (!fs.existsSync(entry)) return [];
  const isWanted = (file: string): boolean => {
    const name = classNameOf(file);
    return name !== undefined && wanted(name);
  };
  try {
    const files = isFolder(entry) ? readFolder(entry, isWanted) : [...readJar(entry, isWanted)];
    return files
      .map(([file, bytes]) => ({ name: classNameOf(file) as string, bytes: Buffer.from(bytes) }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw new UserError(`cannot read ${entry} on the class path: ${systemReason(error)}`);
  }
}

/** The binary names that the file itself gives. If it is damaged, the VM says so once it is loaded. */
export function declarationOf({
  bytes,
}: ClassFile): { name: string; supertypes: string[]; isAbstract: boolean } | undefined {
  try {
    const { name, superName, interfaceNames, flags } = parseClassFile(bytes);
    return {
      name: dotted(name),
      supertypes: [superName ?? [], interfaceNames].flat().map(dotted),
      isAbstract: (flags & Flag.abstract) !== 0,
    };
  } catch (error) {
    if (error instanceof MalformedClassFile) return undefined;
    throw error;
  }
}
