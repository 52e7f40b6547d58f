/**
 * Loads a bundle through V8's code cache, which is kept in the user's cache folder. A cache that is
 * missing, stale, damaged or cannot be written is no error: the bundle is then compiled as usual.
 */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { Script } from 'node:vm';

const CHECKSUM_BYTES = 4;

export interface CachedBundle<Exports> {
  readonly exports: Exports;
  /** Call this once the functions worth caching have run. */
  save(): void;
}

/** FNV-1a, by words. V8 itself checks only the cache's version and the source's length. */
function checksum(bytes: Buffer, seed: number): number {
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  let sum = seed;
  for (let at = 0; at < words.length; at++) sum = Math.imul(sum ^ words[at], 0x01000193);
  return sum;
}

function cacheFileFor(bundle: string): string {
  const folder = process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
  const name = (checksum(Buffer.from(bundle), 0) >>> 0).toString(16);
  return path.join(folder, 'racecheck', `${process.version}-${name}.cache`);
}

function ignoringFailure<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function readCache(bundle: string, stamp: number): Buffer | undefined {
  const stored = fs.readFileSync(cacheFileFor(bundle));
  const data = stored.subarray(CHECKSUM_BYTES);
  return stored.readInt32LE(0) === checksum(data, stamp) ? data : undefined;
}

function writeCache(bundle: string, stamp: number, data: Buffer): void {
  const file = cacheFileFor(bundle);
  const header = Buffer.alloc(CHECKSUM_BYTES);
  header.writeInt32LE(checksum(data, stamp));
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  fs.writeFileSync(`${file}.${process.pid}`, Buffer.concat([header, data]));
  fs.renameSync(`${file}.${process.pid}`, file);
}

export function loadCachedBundle<Exports>(bundle: string): CachedBundle<Exports> {
  const source = fs.readFileSync(bundle);
  const stamp = checksum(source, 0);
  const cachedData = ignoringFailure(() => readCache(bundle, stamp));
  const wrapped = `(function (module, require, __filename) {${source.toString()}\n})`;
  const script = new Script(wrapped, { filename: bundle, cachedData });
  const module = { exports: {} as Exports };
  (script.runInThisContext() as (...scope: unknown[]) => void)(
    module,
    createRequire(bundle),
    bundle,
  );
  const isCurrent = cachedData !== undefined && script.cachedDataRejected !== true;
  return {
    exports: module.exports,
    save() {
      if (!isCurrent) ignoringFailure(() => writeCache(bundle, stamp, script.createCachedData()));
    },
  };
}
