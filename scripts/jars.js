/** Builds our jars from their Java sources, when those have changed. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** @typedef {{ folder: string, jar: string, release: string, stubs?: string, resources?: string }} Jar */

/** @type {Jar[]} */
const JARS = [
  { folder: 'java/api/racecheck', jar: 'dist/racecheck-api.jar', release: '8' },
  {
    folder: 'java/runner/racecheck/runner',
    jar: 'dist/bundle/test-runner.jar',
    release: '17',
    stubs: 'java/runner/stubs',
  },
  {
    folder: 'java/maven-extension/racecheck/maven',
    jar: 'dist/bundle/maven-extension.jar',
    release: '8',
    stubs: 'java/maven-extension/stubs',
    resources: 'java/maven-extension/resources',
  },
];

/**
 * @param {string} name
 * @returns {string} the tool in `JAVA_HOME`, or else on the `PATH`
 */
export function jdkTool(name) {
  const home = process.env.JAVA_HOME;
  return home ? path.join(home, 'bin', name) : name;
}

/**
 * @param {string} tool
 * @param {string[]} args
 * @returns {import('node:child_process').SpawnSyncReturns<Buffer>}
 */
function run(tool, args) {
  return spawnSync(jdkTool(tool), args, { stdio: 'inherit' });
}

/**
 * @param {Jar} what
 * @returns {boolean} false if it failed. With no JDK it is left out, since `racecheck run` needs none.
 */
function buildJar({ folder, jar, release, stubs, resources }) {
  const sources = fs.readdirSync(folder).map((name) => path.join(folder, name));
  const built = fs.statSync(jar, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  // The folder's own time tells of a source that was deleted.
  if ([folder, ...sources].every((each) => fs.statSync(each).mtimeMs < built)) return true;
  const classes = fs.mkdtempSync(path.join(os.tmpdir(), 'racecheck-jar-'));
  try {
    const compiled = run('javac', [
      '--release',
      release,
      '-Xlint:-options',
      ...(stubs === undefined ? [] : ['-sourcepath', stubs, '-implicit:none']),
      '-d',
      classes,
      ...sources,
    ]);
    if (compiled.error !== undefined)
      console.error(`racecheck: found no JDK, so ${jar} was not built`);
    if (compiled.status !== 0) return compiled.error !== undefined;
    if (resources) fs.cpSync(resources, classes, { recursive: true });
    return run('jar', ['--create', '--file', jar, '-C', classes, '.']).status === 0;
  } finally {
    fs.rmSync(classes, { recursive: true });
  }
}

/** @returns {boolean} false if one failed */
export function buildJars() {
  return JARS.every(buildJar);
}
