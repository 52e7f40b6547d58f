/** Compiles a source file with the JDK's javac, into a folder that lasts for this process. */
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { decodeText } from '../../reports/decode-text.js';
import type { Target } from '../../vm/launch-options.js';
import { temporaryFolder } from '../files/temporary-folder.js';
import { readSmallFile } from '../files/text-file.js';
import type { JavaOptions } from '../options/java-options.js';
import { modulePathOf } from '../options/module-options.js';
import { UserError } from '../user-error.js';
import { featureVersion, jdkTool } from './jdk.js';
import { type Declarations, declarationsIn, mainClassOf } from './main-class.js';

export interface SourceLaunch {
  readonly file: string;
  readonly classPath: readonly string[];
  readonly java: JavaOptions;
  readonly jdkHome: string;
}

/** From this JDK on, `java` also compiles the files that the launched one refers to (JEP 458). */
const FIRST_MULTI_FILE_JDK = 22;
const SHEBANG = /^#!.*/;

/** The folder above those of the file's package. Undefined where its neighbours are not compiled. */
function sourceRootOf(
  { file, jdkHome }: SourceLaunch,
  { packageName }: Declarations,
): string | undefined {
  if (!file.endsWith('.java') || Number(featureVersion(jdkHome)) < FIRST_MULTI_FILE_JDK)
    return undefined;
  const folder = path.dirname(path.resolve(file));
  const packagePath = packageName === '' ? '' : path.sep + packageName.replaceAll('.', path.sep);
  return folder.endsWith(packagePath)
    ? folder.slice(0, folder.length - packagePath.length)
    : undefined;
}

function languageOptions({
  java: { sourceRelease, enablePreview },
  jdkHome,
}: SourceLaunch): string[] {
  const release = sourceRelease ?? (enablePreview ? featureVersion(jdkHome) : undefined);
  return [...(release ? ['-source', release] : []), ...(enablePreview ? ['--enable-preview'] : [])];
}

function javacArguments(
  launch: SourceLaunch,
  output: string,
  sourceRoot: string | undefined,
): string[] {
  const { file, classPath, java } = launch;
  return [
    // javac is gone before its optimizing compiler would pay off.
    '-J-XX:TieredStopAtLevel=1',
    ...['-g', '-proc:none', '-encoding', 'UTF-8', '-d', output],
    // Without a source path, javac would compile the files that lie on the class path.
    ...['-sourcepath', sourceRoot ?? output, '-Xprefer:source'],
    ...['-cp', classPath.join(path.delimiter)],
    ...languageOptions(launch),
    ...java.addExports.map((grant) => `--add-exports=${grant}`),
    ...modulePathOf(java.modules).map((entries) => `--module-path=${entries}`),
    ...java.addModules.map((name) => `--add-modules=${name}`),
    // javac would read a leading `@` or `-` as its own syntax.
    /^[@-]/.test(file) ? path.resolve(file) : file,
  ];
}

async function runJavac(launch: SourceLaunch, args: string[], stop: AbortSignal): Promise<void> {
  const javac = jdkTool(launch.jdkHome, 'javac');
  if (!fs.existsSync(javac)) {
    throw new UserError(
      `${launch.file} needs javac, which ${launch.jdkHome} lacks; use a full JDK`,
    );
  }

  try {
    await promisify(execFile)(javac, args, { signal: stop });
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    const diagnostics = (stderr || message).trimEnd().split(/\r?\n/);
    throw new UserError(`javac could not compile ${launch.file}`, diagnostics);
  }
}

/** javac takes neither a byte-order mark nor a script, so those get a copy. */
function compilableFile(
  file: string,
  bytes: Buffer,
  source: string,
  { firstClass }: Declarations,
): string {
  const isScript = !file.endsWith('.java');
  if (!isScript && bytes.toString().replace(/\r\n?/g, '\n') === source) return file;
  const name = isScript ? `${firstClass ?? 'Script'}.java` : path.basename(file);
  const copy = path.join(temporaryFolder(), name);
  fs.writeFileSync(copy, isScript ? source.replace(SHEBANG, '') : source);
  return copy;
}

export async function compileSourceFile(launch: SourceLaunch, stop: AbortSignal): Promise<Target> {
  const output = temporaryFolder();
  const bytes = readSmallFile('the source file', launch.file);
  const source = decodeText(bytes);
  const declarations = declarationsIn(source);
  const file = compilableFile(launch.file, bytes, source, declarations);
  const args = javacArguments({ ...launch, file }, output, sourceRootOf(launch, declarations));
  await runJavac(launch, args, stop);
  const mainClass = mainClassOf(file, declarations, output);
  if (mainClass === undefined) throw new UserError(`${launch.file} declares no class to run`);
  return { kind: 'class', mainClass, classPath: [output, ...launch.classPath] };
}
