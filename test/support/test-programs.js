/**
 * Each `test-programs/<folder>/<Name>.java` is a program that states its own verdict:
 *
 *   // expect: clean           no finding
 *   // expect: race VARIABLE   one line for each racy variable; `// RACE` marks the racing lines
 *   // expect: deadlock        the run ends in a deadlock (so `java` is not asked)
 *   // expect: outlived deadlock   some threads deadlock, and the program ends as on `java`
 *   // expect: any             only the output and the status are compared with those of `java`
 *   // expect: failure         in `schedules/`, whose verdicts are those of a search
 *   // lines: all              every marked line leads a finding, where variables share a name
 *   // tiers: all              is always run in every tier
 *   // release: 21             needs this JDK or a newer one, as does the rest of its folder
 */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { jdkFor } from './jdks.js';
import { JDK, ROOT, runJdkTool } from './processes.js';
import { remove } from './workspace.js';

const SOURCES = path.join(ROOT, 'test-programs');
const BUILT = path.join(ROOT, 'build', 'test-programs');

function javaFilesIn(folder, options) {
  const names = fs.readdirSync(path.join(SOURCES, folder), options);
  return names.filter((name) => name.endsWith('.java')).sort();
}

function readProgram(folder, file) {
  const lines = fs.readFileSync(path.join(SOURCES, folder, file), 'utf8').split(/\r?\n/);
  const verdicts = lines.flatMap((line) => /^\/\/ expect:(.*)/.exec(line)?.[1].trim() ?? []);
  const markedLines = [...lines.keys()].filter((index) => lines[index].includes('// RACE'));
  const release = lines.flatMap((line) => /^\/\/ release:(.*)/.exec(line)?.[1] ?? []);
  return {
    /** Undefined if none is new enough. */
    jdk: release.length === 0 ? JDK : jdkFor(Number(release[0])),
    folder,
    file,
    name: path.basename(file, '.java'),
    verdicts,
    /** Each is `race VARIABLE`, or a kind. */
    findings: verdicts
      .filter((each) => each !== 'clean')
      .map((each) => each.replace('outlived ', '')),
    isAboutTiers: lines.includes('// tiers: all'),
    racesOnEveryLine: lines.includes('// lines: all'),
    racingLines: markedLines.map((index) => index + 1),
  };
}

export function listPrograms() {
  return fs
    .readdirSync(SOURCES, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) => javaFilesIn(name).map((file) => readProgram(name, file)));
}

/** The result is named after its sources, and appears only when complete. */
async function compile(folder, jdk) {
  const files = javaFilesIn(folder, { recursive: true });
  const sources = files.map((file) => path.join(SOURCES, folder, file));
  const digest = createHash('sha256').update(jdk);
  for (const source of sources) digest.update(source).update(fs.readFileSync(source));
  const classes = path.join(BUILT, `${folder}-${digest.digest('hex').slice(0, 12)}`);
  if (fs.existsSync(classes)) return classes;

  fs.mkdirSync(BUILT, { recursive: true });
  const partial = fs.mkdtempSync(`${classes}-`);
  try {
    await runJdkTool('javac', ['-g', '-encoding', 'UTF-8', '-d', partial, ...sources], { jdk });
    if (!fs.existsSync(classes)) fs.renameSync(partial, classes);
  } finally {
    remove(partial);
  }
  return classes;
}

const compilations = new Map();

/** Resolves to the class path of a folder's programs, which one call of javac compiles. */
export function classesOf(folder, jdk = JDK) {
  if (!compilations.has(folder)) compilations.set(folder, compile(folder, jdk));
  return compilations.get(folder);
}
