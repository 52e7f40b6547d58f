/**
 * Installs the packages that are missing or stale, then builds. This runs on a fresh clone, so it
 * imports nothing but Node's own modules until the packages are there.
 */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildJars } from './jars.js';

/** @typedef {{ version: string, optional?: boolean }} LockedPackage */

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @returns {void} */
function requireJdk() {
  const home = process.env.JAVA_HOME;
  const javac = home ? path.join(home, 'bin', 'javac') : 'javac';
  if (spawnSync(javac, ['-version']).status === 0) return;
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
  console.error(`Running "npm ${command}". Compiling SQLite can take a few minutes.`);
  // On Windows npm is a batch file, which needs a shell.
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: 'inherit' });
  if (status !== 0) fail(`racecheck: "npm ${command}" failed`);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (process.argv.includes('--need-jdk')) requireJdk();
if (!matchesLockFile()) npm('install --include=dev');
else if (!sqliteLoads()) npm('rebuild better-sqlite3');

const { build } = await import('./build.js');
if (!(await build()) || !buildJars()) process.exitCode = 1;
