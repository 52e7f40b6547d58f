/** Loads a bundle through V8's code cache, or compiles it as usual if there is none. */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';
import { checksum, DiskCache } from './disk-cache.js';

const ENTRY = `code-${process.version}`;

export interface CachedBundle<Exports> {
  readonly exports: Exports;
  /** Holds only what this very bundle wrote. V8 itself checks no more than a source's length. */
  readonly cache: DiskCache;
  /** Call this once the functions worth caching have run. */
  save(): void;
}

export function loadCachedBundle<Exports>(bundle: string): CachedBundle<Exports> {
  const source = fs.readFileSync(bundle);
  const cache = new DiskCache(checksum(source));
  const cachedData = cache.read(ENTRY);
  const wrapped = `(function (module, require, __filename) {${source.toString()}\n})`;
  const script = new Script(wrapped, { filename: bundle, cachedData });
  const module = { exports: {} as Exports };
  (script.runInThisContext() as (...scope: unknown[]) => void)(
    module,
    createRequire(bundle),
    bundle,
  );
  let isCurrent = cachedData !== undefined && script.cachedDataRejected !== true;
  return {
    exports: module.exports,
    cache,
    save() {
      if (!isCurrent) cache.write(new Map([[ENTRY, script.createCachedData()]]));
      isCurrent = true;
    },
  };
}
