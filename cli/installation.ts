/** Where racecheck itself is installed. This file runs from `dist/bundle/` or `dist/cli/`. */
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const HOME = path.resolve(fileURLToPath(new URL('../..', import.meta.url)));

export const ENTRY_SCRIPT = path.join(HOME, 'bin', 'racecheck.js');
export const JAVA_LAUNCHER = path.join(HOME, 'bin', 'java');

export function bundledFile(name: string): string {
  return path.join(HOME, 'dist', 'bundle', name);
}

export function racecheckVersion(): string {
  return JSON.parse(fs.readFileSync(path.join(HOME, 'package.json'), 'utf8')).version;
}
