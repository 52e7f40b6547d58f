import fs from 'node:fs';
import path from 'node:path';
import type { JavaOptions } from '../options/java-options.js';
import { moduleEntries } from '../options/module-options.js';

/** `java` leaves their order open; we sort them, so that a seed means the same on every machine. */
function jarsIn(prefix: string): string[] {
  try {
    const jars = fs.readdirSync(prefix || '.').filter((name) => /\.(?:jar|JAR)$/.test(name));
    return jars.sort().map((name) => prefix + name);
  } catch {
    // Like any other entry that leads nowhere, it contributes no classes.
    return [];
  }
}

/** As in `java`: `dir/*` stands for the jars in `dir`, and an empty entry for the current folder. */
export function expandClassPath(classPath: string): string[] {
  return classPath.split(path.delimiter).flatMap((entry) => {
    const isWildcard = entry.endsWith('*') && path.basename(entry) === '*';
    return isWildcard ? jarsIn(entry.slice(0, -1)) : [entry || '.'];
  });
}

/** With `-cp`, or else in the environment. */
export function namedClassPath({ classPath }: JavaOptions): string | undefined {
  return classPath ?? process.env.CLASSPATH;
}

/** The jars and folders of the class path and the module path. */
export function searchedEntries(java: JavaOptions): string[] {
  return [...expandClassPath(namedClassPath(java) ?? '.'), ...moduleEntries(java.modules)];
}
