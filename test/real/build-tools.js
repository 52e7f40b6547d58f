/** Installs the versions of Maven and Gradle that the tests run, once, into `build/`. */
import fs from 'node:fs';
import path from 'node:path';
import { execute, ROOT } from '../support/processes.js';

const TOOLS = path.join(ROOT, 'build', 'real-tools');
const COPY = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy';

async function mustRun(command, ...words) {
  fs.mkdirSync(TOOLS, { recursive: true });
  const run = await execute(command, words, { cwd: TOOLS });
  if (run.status !== 0) throw new Error(`${command} failed:\n${run.stdout}${run.stderr}`);
}

function pathWith(home) {
  return [path.join(home, 'bin'), process.env.PATH].join(path.delimiter);
}

/** Returns a `PATH` that has it first. It comes from Maven Central. */
export async function pathWithMaven(version) {
  const home = path.join(TOOLS, `apache-maven-${version}`);
  if (!fs.existsSync(home)) {
    const artifact = `-Dartifact=org.apache.maven:apache-maven:${version}:tar.gz:bin`;
    await mustRun('mvn', '-B', '-q', COPY, artifact, '-DoutputDirectory=.');
    await mustRun('tar', '-xzf', `${home}-bin.tar.gz`);
  }
  return pathWith(home);
}

/** Returns a `PATH` that has it first. It comes from conda-forge. */
export async function pathWithGradle(version) {
  const home = path.join(TOOLS, `gradle-${version}`);
  if (!fs.existsSync(path.join(home, 'bin', 'gradle'))) {
    const source = ['--channel', 'conda-forge', '--no-deps', `gradle=${version}`];
    await mustRun('micromamba', 'create', '--yes', '--quiet', '--prefix', home, ...source);
  }
  return pathWith(home);
}

/** Keeps the tests' daemons and caches apart from the user's. */
export const GRADLE_USER_HOME = path.join(TOOLS, 'gradle-home');

/** A whole build takes longer than one run. */
export const BUILD_HANG_MS = 720_000;
