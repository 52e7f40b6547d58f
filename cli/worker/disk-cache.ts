/**
 * Files in the user's cache folder. Each is replaced whole, so several runs may share the folder. One
 * that is missing, stale, damaged or cannot be written is no error: its work is then done again.
 */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { threadId } from 'node:worker_threads';
import type { Cache } from '../../vm/host.js';

const CHECKSUM_BYTES = 4;
const MAX_FOLDER_BYTES = 64 << 20;

/** FNV-1a, by words. */
export function checksum(bytes: Buffer, seed = 0): number {
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  let sum = seed;
  for (let at = 0; at < words.length; at++) sum = Math.imul(sum ^ words[at], 0x01000193);
  return sum;
}

function ignoringFailure<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export class DiskCache implements Cache {
  private readonly folder = path.join(
    process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'),
    'racecheck',
  );

  /** `stamp` stands for the build of racecheck. What another build wrote is stale. */
  constructor(
    private readonly stamp: number,
    private readonly maxBytes = MAX_FOLDER_BYTES,
  ) {}

  read(name: string): Buffer | undefined {
    return ignoringFailure(() => {
      const stored = fs.readFileSync(this.fileOf(name));
      const data = stored.subarray(CHECKSUM_BYTES);
      return stored.readInt32LE(0) === checksum(data, this.stamp) ? data : undefined;
    });
  }

  write(entries: ReadonlyMap<string, Buffer>): void {
    if (entries.size === 0) return;
    ignoringFailure(() => {
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      for (const [name, data] of entries) this.replace(this.fileOf(name), data);
      this.dropOldest();
    });
  }

  private fileOf(name: string): string {
    return path.join(this.folder, `${name}-${(this.stamp >>> 0).toString(16)}.cache`);
  }

  private replace(file: string, data: Buffer): void {
    const header = Buffer.alloc(CHECKSUM_BYTES);
    header.writeInt32LE(checksum(data, this.stamp));
    const partial = `${file}.${process.pid}.${threadId}`;
    fs.writeFileSync(partial, Buffer.concat([header, data]));
    fs.renameSync(partial, file);
  }

  private dropOldest(): void {
    const files = fs
      .readdirSync(this.folder)
      .filter((name) => name.includes('.cache'))
      .map((name) => path.join(this.folder, name))
      .map((file) => ({ file, stats: fs.statSync(file, { throwIfNoEntry: false }) }))
      .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
    let bytes = 0;
    for (const { file, stats } of files) {
      bytes += stats?.size ?? 0;
      if (bytes > this.maxBytes) fs.rmSync(file, { force: true });
    }
  }
}
