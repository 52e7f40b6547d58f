/** Finds the JDK by looking at files alone: starting `java` would cost as much as a short run. */
import fs from 'node:fs';
import path from 'node:path';
import { releaseFile, releaseValue } from '../../vm/jdk/release-file.js';
import { UserError } from '../user-error.js';

const ADVICE =
  'install JDK 17 (Debian and Ubuntu: apt install openjdk-17-jdk-headless), ' +
  'or name one with --jdk or JAVA_HOME';

function executable(name: string): string {
  return process.platform === 'win32' ? `${name}.exe` : name;
}

export function jdkTool(jdkHome: string, name: string): string {
  return path.join(jdkHome, 'bin', executable(name));
}

/** A macOS bundle keeps its JDK in `Contents/Home`. */
function homeIn(folder: string): string | undefined {
  const home = [folder, path.join(folder, 'Contents', 'Home')].find((candidate) =>
    fs.existsSync(path.join(candidate, 'lib', 'modules')),
  );
  return home && fs.realpathSync(home);
}

function namedHome(source: string, folder: string): string {
  const home = homeIn(folder);
  if (home !== undefined) return home;
  const fault = fs.existsSync(folder) ? 'has no lib/modules' : 'does not exist';
  throw new UserError(`${source} names ${folder}, which ${fault}; ${ADVICE}`);
}

function homeOnPath(searchPath: string): string {
  for (const folder of searchPath.split(path.delimiter)) {
    const java = path.join(folder, executable('java'));
    const home = fs.existsSync(java) && homeIn(path.resolve(fs.realpathSync(java), '..', '..'));
    if (home) return home;
  }
  throw new UserError(`found no JDK; ${ADVICE}`);
}

/** Returns the real path of the JDK named by `--jdk`, else by `JAVA_HOME`, else by `PATH`. */
export function findJdk(option?: string, environment = process.env): string {
  if (option !== undefined) return namedHome('--jdk', option);
  if (environment.JAVA_HOME) return namedHome('JAVA_HOME', environment.JAVA_HOME);
  return homeOnPath(environment.PATH ?? '');
}

/** Such as `17.0.12`, from the JDK's `release` file. */
export function javaVersion(jdkHome: string): string {
  const version = releaseValue(jdkHome, 'JAVA_VERSION') ?? '';
  if (!/^\d/.test(version))
    throw new UserError(`${releaseFile(jdkHome)} gives no JAVA_VERSION; ${ADVICE}`);
  return version;
}

/** Such as `17`. */
export function featureVersion(jdkHome: string): string {
  return String(parseInt(javaVersion(jdkHome)));
}
