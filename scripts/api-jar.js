/** Builds `dist/racecheck-api.jar` from `java-api/`, when that has changed. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const SOURCES = 'java-api/racecheck';
const JAR = 'dist/racecheck-api.jar';

/**
 * @param {string} tool
 * @param {string[]} args
 * @returns {import('node:child_process').SpawnSyncReturns<Buffer>}
 */
function run(tool, args) {
  const home = process.env.JAVA_HOME;
  return spawnSync(home ? path.join(home, 'bin', tool) : tool, args, { stdio: 'inherit' });
}

/** @returns {boolean} false if it failed. With no JDK it is left out, since racecheck works without it. */
export function buildApiJar() {
  const sources = fs.readdirSync(SOURCES).map((name) => path.join(SOURCES, name));
  const built = fs.statSync(JAR, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (sources.every((source) => fs.statSync(source).mtimeMs < built)) return true;
  const classes = fs.mkdtempSync(path.join(os.tmpdir(), 'racecheck-api-'));
  try {
    const compiled = run('javac', ['--release', '8', '-Xlint:-options', '-d', classes, ...sources]);
    if (compiled.error !== undefined)
      console.error(`racecheck: found no JDK, so ${JAR} was not built`);
    if (compiled.status !== 0) return compiled.error !== undefined;
    return run('jar', ['--create', '--file', JAR, '-C', classes, '.']).status === 0;
  } finally {
    fs.rmSync(classes, { recursive: true });
  }
}
