/** Compiles a single `.java` file with the JDK's javac, into a folder that lasts for this process. */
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
import { firstTopLevelClass } from './main-class.js';

export interface SourceLaunch {
  readonly file: string;
  readonly classPath: readonly string[];
  readonly java: JavaOptions;
  readonly jdkHome: string;
}

function javacArguments(
  { file, classPath, java, jdkHome }: SourceLaunch,
  output: string,
): string[] {
  return [
    // javac is gone before its optimizing compiler would pay off.
    '-J-XX:TieredStopAtLevel=1',
    ...['-g', '-proc:none', '-encoding', 'UTF-8', '-d', output],
    // An empty source path keeps javac from compiling the files that lie beside this one.
    ...['-sourcepath', output, '-cp', classPath.join(path.delimiter)],
    ...(java.enablePreview ? ['--enable-preview', '-source', featureVersion(jdkHome)] : []),
    ...java.addExports.map((grant) => `--add-exports=${grant}`),
    ...modulePathOf(java.modules).map((entries) => `--module-path=${entries}`),
    ...java.addModules.map((name) => `--add-modules=${name}`),
    // javac would read a leading `@` or `-` as its own syntax.
    /^[@-]/.test(file) ? path.resolve(file) : file,
  ];
}

async function runJavac(launch: SourceLaunch, output: string, stop: AbortSignal): Promise<void> {
  const javac = jdkTool(launch.jdkHome, 'javac');
  if (!fs.existsSync(javac)) {
    throw new UserError(
      `${launch.file} needs javac, which ${launch.jdkHome} lacks; use a full JDK`,
    );
  }
  const args = javacArguments(launch, output);
  try {
    await promisify(execFile)(javac, args, { signal: stop });
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    const diagnostics = (stderr || message).trimEnd().split(/\r?\n/);
    throw new UserError(`javac could not compile ${launch.file}`, diagnostics);
  }
}

/** javac takes a byte-order mark for an illegal character. */
function withUtf8Copy(launch: SourceLaunch, source: string): SourceLaunch {
  const file = path.join(temporaryFolder(), path.basename(launch.file));
  fs.writeFileSync(file, source);
  return { ...launch, file };
}

export async function compileSourceFile(launch: SourceLaunch, stop: AbortSignal): Promise<Target> {
  const output = temporaryFolder();
  const bytes = readSmallFile('the source file', launch.file);
  const source = decodeText(bytes);
  const isPlainUtf8 = bytes.toString().replace(/\r\n?/g, '\n') === source;
  await runJavac(isPlainUtf8 ? launch : withUtf8Copy(launch, source), output, stop);
  const mainClass = firstTopLevelClass(source);
  if (mainClass === undefined) throw new UserError(`${launch.file} declares no class to run`);
  return { kind: 'class', mainClass, classPath: [output, ...launch.classPath] };
}
