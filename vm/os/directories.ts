import fs from 'node:fs';

/** The names in a directory, sorted by their bytes: the file system's own order varies. */
export function listDirectory(path: string | Buffer): Buffer[] {
  return fs.readdirSync(path, { encoding: 'buffer' }).sort(Buffer.compare);
}
