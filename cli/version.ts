import { racecheckVersion } from './installation.js';
import { findJdk, javaVersion } from './launch/jdk.js';
import { UserError } from './user-error.js';

function describeJdk(option: string | undefined): string {
  try {
    const home = findJdk(option);
    return `JDK ${javaVersion(home)} at ${home}`;
  } catch (error) {
    if (error instanceof UserError) return `JDK: ${error.message}`;
    throw error;
  }
}

/** What `--version` prints. `jdk` is the project's setting. */
export function versionText(jdk: string | undefined): string {
  return `racecheck ${racecheckVersion()}\n${describeJdk(jdk)}\nNode ${process.versions.node}\n`;
}
