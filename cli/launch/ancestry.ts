/** The supertypes of classes, as far as a class path has them. */
import { entryOf } from '../../instrumentation/entry-of.js';
import { parseClassFile } from '../../vm/classfile/class-file.js';
import { dotted } from '../../vm/classfile/descriptors.js';
import { type ClassFile, classesIn } from './class-files.js';

function supertypeNames({ bytes }: ClassFile): string[] {
  try {
    const { superName, interfaceNames } = parseClassFile(bytes);
    return [superName ?? [], interfaceNames].flat().map(dotted);
  } catch {
    // The VM says what is wrong with it, if it comes to be loaded.
    return [];
  }
}

export class Ancestry {
  private readonly known = new Map<string, { file: ClassFile; supertypes: string[] }>();

  /** The class path is read once for each level of supertypes. Those that are not `wanted` are left out. */
  constructor(
    classes: readonly ClassFile[],
    classPath: readonly string[],
    wanted: (name: string) => boolean,
  ) {
    for (let level = classes; level.length > 0;) {
      const named = level.flatMap((file) => this.add(file));
      const missing = new Set(named.filter((name) => wanted(name) && !this.known.has(name)));
      if (missing.size === 0) break;
      level = classPath.flatMap((entry) => classesIn(entry, (name) => missing.has(name)));
    }
  }

  /** The class itself comes first. */
  of({ name }: ClassFile): ClassFile[] {
    const names = new Set([name]);
    for (const each of names) this.known.get(each)?.supertypes.forEach((next) => names.add(next));
    return [...names].flatMap((each) => this.known.get(each)?.file ?? []);
  }

  /** Returns the names of its direct supertypes. Of two namesakes, the first on the class path counts. */
  private add(file: ClassFile): string[] {
    return entryOf(this.known, file.name, () => ({ file, supertypes: supertypeNames(file) }))
      .supertypes;
  }
}
