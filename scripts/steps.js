/**
 * The steps from a fresh clone to a build. They start without any package, so this file
 * imports nothing but Node's own modules until the packages are there.
 */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buildJars, jdkTool } from './jars.js';

/** @typedef {{ version: string, optional?: boolean }} LockedPackage */

/** SQLite compiles twice as fast as at its own -O3, and the store mostly waits for the disk. */
const QUICK_COMPILE = { CFLAGS: '-O1', JOBS: 'max' };

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @returns {void} */
export function requireJdk() {
  const home = process.env.JAVA_HOME;
  if (spawnSync(jdkTool('javac'), ['-version']).status === 0) return;
  fail(
    `racecheck: found no JDK ${home ? `in JAVA_HOME (${home})` : 'on PATH'}; install JDK 17 ` +
      '(Debian and Ubuntu: apt install openjdk-17-jdk-headless) or set JAVA_HOME to one',
  );
}

/**
 * @param {[folder: string, locked: LockedPackage]} entry
 * @returns {boolean}
 */
function isInstalled([folder, locked]) {
  const manifest = path.join(folder, 'package.json');
  if (!fs.existsSync(manifest)) return locked.optional === true;
  return JSON.parse(fs.readFileSync(manifest, 'utf8')).version === locked.version;
}

/** @returns {boolean} */
function matchesLockFile() {
  /** @type {Record<string, LockedPackage>} */
  const packages = JSON.parse(fs.readFileSync('package-lock.json', 'utf8')).packages;
  return Object.entries(packages)
    .filter(([folder]) => folder !== '')
    .every(isInstalled);
}

/**
 * The addon is compiled for one version of Node, and stops loading when that changes.
 * @returns {boolean}
 */
function sqliteLoads() {
  try {
    const Database = createRequire(import.meta.url)('better-sqlite3');
    new Database(':memory:').close();
    return true;
  } catch {
    return false;
  }
}

/**
 * @param {string} command
 * @returns {void}
 */
function npm(command) {
  console.error(`Running "npm ${command}". Compiling SQLite can take a minute.`);
  // On Windows npm is a batch file, which needs a shell.
  const env = { ...QUICK_COMPILE, ...process.env, RACECHECK_SETTING_UP: '1' };
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: 'inherit', env });
  if (status !== 0) fail(`racecheck: "npm ${command}" failed`);
}

/**
 * @param {string} [flags] for `npm install`
 * @returns {void}
 */
export function installPackages(flags = '') {
  // npm hands its own flags down to a script, such as those of `npm install --global`.
  const here = '--include=dev --include=optional --global=false --location=project --dry-run=false';
  if (!matchesLockFile()) npm(`install ${here} ${flags}`.trim());
}

/** @returns {void} */
export function compileSqlite() {
  if (!sqliteLoads()) npm('rebuild better-sqlite3');
}

/** @returns {Promise<boolean>} whether everything was built */
export async function buildEverything() {
  const { build } = await import('./build.js');
  return (await build()) && buildJars();
}
