/** Finds the jar that a program is started from. Its classes count as the user's own. */
import fs from 'node:fs';
import path from 'node:path';
import { readJar } from '../../instrumentation/read-jar.js';
import type { JavaOptions } from '../options/java-options.js';
import { searchedEntries } from './class-path.js';
import { namesJar } from './target.js';

function holds(jar: string, classFile: string): boolean {
  try {
    return readJar(jar, (name) => name === classFile).has(classFile);
  } catch {
    // As for `java`, a damaged jar holds no classes.
    return false;
  }
}

/** `target` is as typed. The path is the real one, as in the frames of a finding. */
export function findMainJar(target: string, java: JavaOptions): string | undefined {
  if (target.endsWith('.java') || java.sourceRelease !== undefined) return undefined;
  if (!java.module && (java.jar || namesJar(target, java)))
    return fs.existsSync(target) ? fs.realpathSync(target) : undefined;
  const mainClass = java.module ? target.replace(/^.*\//, '') : target;
  const classFile = `${mainClass.replaceAll('.', '/')}.class`;
  for (const entry of searchedEntries(java)) {
    if (fs.existsSync(path.join(entry, classFile))) return undefined;
    const isFile = fs.statSync(entry, { throwIfNoEntry: false })?.isFile();
    if (isFile && holds(entry, classFile)) return fs.realpathSync(entry);
  }
  return undefined;
}
