/** Maven gets the extension of `java/maven-extension/`, which has Surefire and Failsafe start `bin/java`. */
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf } from '../../reports/sources/repository.js';
import { bundledFile } from '../installation.js';
import { UserError } from '../user-error.js';
import { type Tool, valueOf } from './tool.js';

const EXTENSION_JAR = bundledFile('maven-extension.jar');
const EXTENSIONS = 'maven.ext.class.path';
const EXTENSIONS_SET = /maven\.ext\.class\.path=(?:"([^"]*)"|([^\s"]*))/g;
const FAILURE_MODES = ['-ff', '--fail-fast', '-fae', '--fail-at-end', '-fn', '--fail-never'];

function configurationOf(project: string): string[] {
  const folders = ancestorsOf(project).map((folder) => path.join(folder, '.mvn'));
  const folder = folders.find((each) => fs.existsSync(each));
  return (folder === undefined ? [] : ['jvm.config', 'maven.config'])
    .map((name) => path.join(folder as string, name))
    .filter((file) => fs.existsSync(file))
    .map((file) => fs.readFileSync(file, 'utf8'));
}

/** The property has one value, so ours must include the one that would have counted. */
function otherExtensions(words: readonly string[], project: string): string | undefined {
  const typed = valueOf(words, `-D${EXTENSIONS}`, EXTENSIONS);
  const { MAVEN_OPTS = '', MAVEN_ARGS = '' } = process.env;
  const configured = [MAVEN_OPTS, ...configurationOf(project), MAVEN_ARGS].join('\n');
  const [, quoted, plain] = [...configured.matchAll(EXTENSIONS_SET)].at(-1) ?? [];
  return typed ?? quoted ?? plain;
}

export const MAVEN: Tool = {
  name: 'Maven',
  command: 'mvn',
  wrapper: 'mvnw',
  buildFiles: ['pom.xml'],
  hidesFailure: true,

  namedFolder(words) {
    const named = valueOf(words, '-f', '--file');
    const isFile = named !== undefined && fs.existsSync(named) && fs.statSync(named).isFile();
    return isFile ? path.dirname(named) : named;
  },

  /** `--fail-at-end` would skip the modules that depend on one whose tests failed or deadlocked. */
  argumentsFor(words, project) {
    if (!fs.existsSync(EXTENSION_JAR))
      throw new UserError(`${EXTENSION_JAR} is missing; run "npm run build" with a JDK installed`);
    const extensions = [otherExtensions(words, project), EXTENSION_JAR].filter(Boolean);
    const goOn = words.some((word) => FAILURE_MODES.includes(word)) ? [] : ['--fail-never'];
    return [...words, ...goOn, `-D${EXTENSIONS}=${extensions.join(path.delimiter)}`];
  },
};
