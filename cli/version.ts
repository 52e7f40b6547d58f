import fs from 'node:fs';

export function racecheckVersion(): string {
  // This file runs from `dist/bundle/` or `dist/cli/`.
  const manifest = new URL('../../package.json', import.meta.url);
  return JSON.parse(fs.readFileSync(manifest, 'utf8')).version;
}
