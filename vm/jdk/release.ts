/** Tells which JDK a folder holds. */
import { LaunchError } from '../java-error.js';
import { releaseValue } from './release-file.js';
import { type Jdk, SUPPORTED_JDKS } from './versions.js';

export interface JdkRelease {
  readonly jdk: Jdk;
  readonly version: string;
}

export function readRelease(home: string): JdkRelease {
  const version = releaseValue(home, 'JAVA_VERSION');
  const jdk = SUPPORTED_JDKS.find(({ feature }) => feature === parseInt(version ?? '', 10));
  if (jdk === undefined || version === undefined) {
    const wanted = SUPPORTED_JDKS.map(({ feature }) => feature).join(' or ');
    throw new LaunchError(
      `${home} is JDK ${version ?? 'of an unknown version'}: point --jdk or JAVA_HOME to JDK ${wanted}`,
    );
  }
  return { jdk, version };
}
