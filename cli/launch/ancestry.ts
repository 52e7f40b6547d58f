/** The supertypes of classes, as far as a class path has them. */
import { entryOf } from '../../instrumentation/entry-of.js';
import { classesIn, type ClassFile, declarationOf } from './class-files.js';

interface Known {
  readonly file: ClassFile;
  readonly supertypes: string[];
}

export class Ancestry {
  private readonly known = new Map<string, Known>();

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
    const read = (): Known => ({ file, supertypes: declarationOf(file)?.supertypes ?? [] });
    return entryOf(this.known, file.name, read).supertypes;
  }
}
