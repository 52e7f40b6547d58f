/** Finds the JDK without starting `java`, which would cost as much as a short run. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { javaVersionOf, releaseFile } from '../../vm/jdk/release-file.js';
import { UserError } from '../user-error.js';

const ADVICE =
  'install JDK 17 (Debian and Ubuntu: apt install openjdk-17-jdk-headless; ' +
  'macOS: brew install --cask temurin@17), or name one with --jdk or JAVA_HOME';

/** Where a package keeps its JDK: a plain one, a macOS bundle, Homebrew's, and conda's. */
const LAYOUTS = ['.', 'Contents/Home', 'libexec/openjdk.jdk/Contents/Home', 'lib/jvm'];
/** On macOS `/usr/bin/java` is a stub, which runs the JDK that this program names. */
const MACOS_LOCATOR = '/usr/libexec/java_home';

export function jdkTool(jdkHome: string, name: string): string {
  return path.join(jdkHome, 'bin', name);
}

function homeIn(folder: string): string | undefined {
  const home = LAYOUTS.map((layout) => path.join(folder, layout)).find((candidate) =>
    fs.existsSync(path.join(candidate, 'lib', 'modules')),
  );
  return home && fs.realpathSync(home);
}

/** The JDK of a `java`, of any version. Undefined for a stub, a version manager's shim, or ours. */
export function jdkOfLauncher(java: string): string | undefined {
  if (!fs.existsSync(java)) return undefined;
  const home = path.resolve(fs.realpathSync(java), '..', '..');
  const libraries = ['lib/modules', 'lib/rt.jar', 'jre/lib/rt.jar'];
  return libraries.some((file) => fs.existsSync(path.join(home, file))) ? home : undefined;
}

function homeFromLocator(locator: string): string | undefined {
  const { status, stdout } = spawnSync(locator, { encoding: 'utf8' });
  return status === 0 ? homeIn(stdout.trim()) : undefined;
}

function namedHome(source: string, folder: string): string {
  const home = homeIn(folder);
  if (home !== undefined) return home;
  const fault = fs.existsSync(folder) ? 'has no lib/modules' : 'does not exist';
  throw new UserError(`${source} names ${folder}, which ${fault}; ${ADVICE}`);
}

function homeOnPath(searchPath: string, locator: string): string {
  for (const folder of searchPath.split(path.delimiter)) {
    const java = path.join(folder, 'java');
    if (!fs.existsSync(java)) continue;
    const home =
      homeIn(path.resolve(fs.realpathSync(java), '..', '..')) ?? homeFromLocator(locator);
    if (home) return home;
  }
  throw new UserError(`found no JDK; ${ADVICE}`);
}

/** Returns the real path of the JDK named by `--jdk`, else by `JAVA_HOME`, else by `PATH`. */
export function findJdk(
  option?: string,
  environment = process.env,
  locator = MACOS_LOCATOR,
): string {
  if (option !== undefined) return namedHome('--jdk', option);
  if (environment.JAVA_HOME) return namedHome('JAVA_HOME', environment.JAVA_HOME);
  return homeOnPath(environment.PATH ?? '', locator);
}

/** Such as `17.0.12`. */
export function javaVersion(jdkHome: string): string {
  const version = javaVersionOf(jdkHome) ?? '';
  if (!/^\d/.test(version))
    throw new UserError(`${releaseFile(jdkHome)} gives no JAVA_VERSION; ${ADVICE}`);
  return version;
}

/** Such as `17`. */
export function featureVersion(jdkHome: string): string {
  return String(parseInt(javaVersion(jdkHome)));
}
