import fs from 'node:fs';
import path from 'node:path';
import { LaunchError } from '../java-error.js';
import { RuntimeImage } from '../loading/runtime-image.js';

export function releaseFile(jdkHome: string): string {
  return path.join(jdkHome, 'release');
}

/** What a JDK's `release` file says under a key. Undefined if it lacks the key, or the file. */
export function releaseValue(jdkHome: string, key: 'JAVA_VERSION' | 'MODULES'): string | undefined {
  const file = releaseFile(jdkHome);
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  return new RegExp(`^${key}="(.+)"`, 'm').exec(text)?.[1];
}

function versionInImage(jdkHome: string): string | undefined {
  try {
    const image = new RuntimeImage(path.join(jdkHome, 'lib', 'modules'));
    const file = image.readClass('java.base', 'java/lang/VersionProps');
    const field = file?.fields.find(({ name }) => name === 'VERSION_NUMBER');
    const index = field?.attribute('ConstantValue')?.u2();
    return index === undefined ? undefined : file?.pool.string(index);
  } catch (error) {
    if (error instanceof LaunchError) return undefined;
    throw error;
  }
}

/** Such as `17.0.12`. Some packages of the JDK leave out its `release` file. */
export function javaVersionOf(jdkHome: string): string | undefined {
  return releaseValue(jdkHome, 'JAVA_VERSION') ?? versionInImage(jdkHome);
}
