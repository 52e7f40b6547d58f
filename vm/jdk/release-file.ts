import fs from 'node:fs';
import path from 'node:path';

export function releaseFile(jdkHome: string): string {
  return path.join(jdkHome, 'release');
}

/** What a JDK's `release` file says under a key. Undefined if it lacks the key, or the file. */
export function releaseValue(jdkHome: string, key: 'JAVA_VERSION' | 'MODULES'): string | undefined {
  const file = releaseFile(jdkHome);
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  return new RegExp(`^${key}="(.+)"`, 'm').exec(text)?.[1];
}
