/** The jars and folders that the boot loader searches after the JDK: `-Xbootclasspath/a`, and those of agents. */
import fs from 'node:fs';
import path from 'node:path';
import { readJar } from '../../instrumentation/read-jar.js';

const SUFFIX = '.class';

export interface BootClassFile {
  readonly bytes: Buffer;
  /** The real path of the jar or folder that holds it. */
  readonly entry: string;
}

/** Gives a class file by its path within the entry. Closures are no part of a search's snapshot. */
type Reader = (name: string) => Uint8Array | undefined;

/** A jar is read at once, since agents delete the ones that they write. */
function jarReader(jar: string): Reader {
  const files = readJar(jar, (name) => name.endsWith(SUFFIX));
  return (name) => files.get(name);
}

function folderReader(folder: string): Reader {
  return (name) => {
    const file = path.join(folder, name);
    return fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  };
}

export class BootClassPath {
  private readonly readers = new Map<string, Reader>();

  /** Returns false, and changes nothing, for what is neither a jar nor a folder. */
  append(entry: string): boolean {
    try {
      const reader = fs.statSync(entry).isDirectory() ? folderReader(entry) : jarReader(entry);
      this.readers.set(fs.realpathSync(entry), reader);
      return true;
    } catch {
      return false;
    }
  }

  find(className: string): BootClassFile | undefined {
    for (const [entry, read] of this.readers) {
      const bytes = read(className + SUFFIX);
      if (bytes !== undefined) return { bytes: Buffer.from(bytes), entry };
    }
    return undefined;
  }
}
