import fs from 'node:fs';
import { findJdk, javaVersion } from './jdk.js';
import { UserError } from './user-error.js';

export function racecheckVersion(): string {
  // This file runs from `dist/bundle/` or `dist/cli/`.
  const manifest = new URL('../../package.json', import.meta.url);
  return JSON.parse(fs.readFileSync(manifest, 'utf8')).version;
}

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
