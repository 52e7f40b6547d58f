/**
 * What a build tool gives the JVM of its tests. The tool's own line names temporary files and needs
 * the tool to talk to, so a replay makes a line for `racecheck test` out of this.
 */
import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../../vm/os/errno.js';
import { expandClassPath, namedClassPath } from '../launch/class-path.js';
import type { JavaOptions } from '../options/java-options.js';
import type { LaunchLine } from '../options/launch-line.js';
import { moduleEntries } from '../options/module-options.js';

export interface TestJvm {
  /** With the module path's entries. */
  readonly classPath: readonly string[];
  /** `java`'s, but for the class path. */
  readonly options: readonly string[];
}

const SUREFIRE_BOOTER = /surefirebooter[^/]*\.jar$|\.ForkedBooter$/;
/** These are about the tool's own launch. */
const TOOLS_PROPERTY = /^(?:surefire\.|org\.gradle\.|java\.class\.path$|sun\.java\.command$)/;
const TOOLS_JAR = /(?:^|\/)gradle-worker\.jar$/;
/** The project's own modules are replayed on the class path, where they need no grants. */
const JDK_MODULE = /^(?:java|jdk)\./;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f' };

function unescaped(text: string): string {
  return text.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code?: string, letter = '') => {
    return code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter] ?? letter);
  });
}

/** Of a file that `Properties.store` wrote, which has each on one line. Empty if it cannot be read. */
function storedProperties(file: string): [string, string][] {
  const text = attempt(() => fs.readFileSync(file, 'latin1')) ?? '';
  const entries = text.matchAll(/^(?!#)((?:\\.|[^\\=\n])+)=(.*)$/gm);
  return [...entries].map(([, key, value]) => [unescaped(key), unescaped(value)]);
}

/**
 * Surefire names a file of its own settings, and then one of system properties. Since 2.19 the names
 * follow those of their folder and of a dump file.
 */
function surefireFiles({ target = '', programArguments }: LaunchLine): [string, string][][] {
  if (!SUREFIRE_BOOTER.test(target)) return [];
  const [first, , ...names] = programArguments;
  const files = names.length > 0 ? names.map((name) => path.join(first, name)) : programArguments;
  return files.map(storedProperties);
}

function surefireClassPath(settings: readonly [string, string][]): string[] {
  const entries: string[] = [];
  for (const [key, value] of settings) {
    const index = /^classPathUrl\.(\d+)$/.exec(key)?.[1];
    if (index !== undefined) entries[Number(index)] = value;
  }
  return entries;
}

function optionsOf(java: JavaOptions, properties: ReadonlyMap<string, string>): string[] {
  const ofJdk = (option: string, values: readonly string[]): string[] =>
    values.filter((value) => JDK_MODULE.test(value)).map((value) => `${option}=${value}`);
  return [
    ...[...properties].flatMap(([key, value]) =>
      TOOLS_PROPERTY.test(key) ? [] : `-D${key}=${value}`,
    ),
    ...java.assertionSwitches,
    ...java.agents.map((agent) => `-javaagent:${agent}`),
    ...java.bootClassPath.map((entry) => `-Xbootclasspath/a:${entry}`),
    ...ofJdk('--add-opens', java.addOpens),
    ...ofJdk('--add-exports', java.addExports),
    ...ofJdk('--add-modules', java.addModules),
    ...(java.enablePreview ? ['--enable-preview'] : []),
    ...(java.verify ? [] : ['-noverify']),
    ...(java.maxHeapBytes ? [`-Xmx${java.maxHeapBytes}`] : []),
    ...(java.stackBytes ? [`-Xss${java.stackBytes}`] : []),
  ];
}

/** Gradle has everything on the command line. */
export function testJvmOf(line: LaunchLine): TestJvm {
  const { java } = line;
  const [settings = [], properties = []] = surefireFiles(line);
  const named = namedClassPath(java);
  const listed = surefireClassPath(settings);
  const usual = listed.length === 0 && named !== undefined ? expandClassPath(named) : listed;
  const entries = [...moduleEntries(java.modules), ...usual];
  return {
    classPath: [...new Set(entries)].filter((entry) => entry && !TOOLS_JAR.test(entry)),
    options: optionsOf(java, new Map([...java.properties, ...properties])),
  };
}
