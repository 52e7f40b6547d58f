/** Tells which JDK a folder holds. */
import { LaunchError } from '../java-error.js';
import { javaVersionOf } from './release-file.js';
import { type Jdk, jdkWithFeature, SUPPORTED_JDKS } from './versions.js';

export interface JdkRelease {
  readonly jdk: Jdk;
  readonly version: string;
}

export function readRelease(home: string, warn: (message: string) => void): JdkRelease {
  const version = javaVersionOf(home);
  const jdk = jdkWithFeature(parseInt(version ?? '', 10));
  const features = SUPPORTED_JDKS.map(({ feature }) => feature);
  const advice = `point --jdk or JAVA_HOME to a JDK from ${Math.min(...features)} to ${Math.max(...features)}`;
  if (jdk === undefined || version === undefined)
    throw new LaunchError(`${home} is JDK ${version ?? 'of an unknown version'}: ${advice}`);
  if (!features.includes(jdk.feature))
    warn(`JDK ${version} is newer than any that racecheck knows; if the run fails, ${advice}`);
  return { jdk, version };
}
