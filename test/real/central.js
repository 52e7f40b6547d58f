/** Fetches jars from Maven Central with `mvn`, once for each list of coordinates. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { execute, ROOT } from '../support/processes.js';

const CACHE = path.join(ROOT, 'build', 'real-jars');
const COPY_DEPENDENCIES =
  'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies';

function exclusion(name) {
  const [group, artifact] = name.split(':');
  return `<exclusion><groupId>${group}</groupId><artifactId>${artifact}</artifactId></exclusion>`;
}

function dependency(coordinates, excluded) {
  const [group, artifact, version, classifier] = coordinates.split(':');
  return `<dependency>
    <groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>
    ${classifier === undefined ? '' : `<classifier>${classifier}</classifier>`}
    <exclusions>${excluded.map(exclusion).join('')}</exclusions>
  </dependency>`;
}

function pom(coordinates, excluded) {
  return `<project>
    <modelVersion>4.0.0</modelVersion>
    <groupId>racecheck</groupId><artifactId>real-jars</artifactId><version>1</version>
    <dependencies>${coordinates.map((each) => dependency(each, excluded)).join('')}</dependencies>
  </project>`;
}

async function download(coordinates, excluded, folder) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'pom.xml'), pom(coordinates, excluded));
  const run = await execute('mvn', ['-B', '-q', COPY_DEPENDENCIES, '-DoutputDirectory=partial'], {
    cwd: folder,
    env: { MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ''} -XX:TieredStopAtLevel=1` },
  });
  if (run.status !== 0) throw new Error(`mvn could not fetch ${coordinates}:\n${run.stdout}`);
  // Only a complete download gets the name that later runs look for.
  fs.renameSync(path.join(folder, 'partial'), path.join(folder, 'lib'));
}

/** The jars of each `group:artifact:version[:classifier]`, and of what they depend on but `excluded`. */
export async function fetchJars(coordinates, excluded = []) {
  if (coordinates.length === 0) return [];
  const key = createHash('sha256')
    .update([...coordinates, ...excluded].join(' '))
    .digest('hex')
    .slice(0, 12);
  const lib = path.join(CACHE, key, 'lib');
  if (!fs.existsSync(lib)) await download(coordinates, excluded, path.dirname(lib));
  return fs
    .readdirSync(lib)
    .sort()
    .map((name) => path.join(lib, name));
}
