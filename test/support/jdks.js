/** Finds JDKs newer than the one that the tests run on, for the tests that need one. */
import fs from 'node:fs';
import path from 'node:path';
import { featureVersion, jdkTool } from '../../dist/cli/launch/jdk.js';
import { SUPPORTED_JDKS } from '../../dist/vm/jdk/versions.js';
import { JDK } from './processes.js';

function isUsable(home) {
  const files = [jdkTool(home, 'javac'), path.join(home, 'release')];
  if (!files.every((file) => fs.existsSync(file))) return false;
  return SUPPORTED_JDKS.some(({ feature }) => feature === Number(featureVersion(home)));
}

/** The tests' own JDK if it will do, else one that is installed beside it, else undefined. */
export function jdkFor(release) {
  const parent = path.dirname(JDK);
  const neighbours = fs.readdirSync(parent).map((name) => path.join(parent, name));
  return [JDK, ...neighbours].find(
    (home) => isUsable(home) && Number(featureVersion(home)) >= release,
  );
}
