/** Finds a build tool's program, and runs it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { systemReason } from '../../instrumentation/system-reason.js';
import { ancestorsOf, repositoryRoot } from '../../reports/sources/repository.js';
import { signalStatus } from '../exit-status.js';
import { UserError } from '../user-error.js';

/** How long a tool that was told to stop may take before it is killed. */
const STOP_GRACE_MS = 10_000;

export interface Tool {
  readonly name: string;
  readonly command: string;
  readonly wrapper: string;
  /** A folder that has one of these is part of a build. */
  readonly buildFiles: readonly string[];
  /** Whether its exit status hides a failure, so that only the journal tells how the build ended. */
  readonly hidesFailure: boolean;
  /** The folder that the arguments point the tool to, if they do. */
  namedFolder(words: readonly string[]): string | undefined;
  /** The user's arguments, with those that put the tests under racecheck. */
  argumentsFor(words: readonly string[], project: string): string[];
}

/** The value of an option that is given as `-f x`, `--file x` or `--file=x`. The last one counts. */
export function valueOf(words: readonly string[], ...names: string[]): string | undefined {
  const values = words.flatMap((word, at) => {
    const [name, ...joined] = word.split('=');
    if (!names.includes(name)) return [];
    return joined.length > 0 ? joined.join('=') : (words[at + 1] ?? []);
  });
  return values.at(-1);
}

/** The project's folder, and those above it in its repository that belong to a build. */
export function buildFolders(tool: Tool, project: string): string[] {
  const folders = ancestorsOf(project);
  const top = repositoryRoot(project);
  return folders
    .slice(0, top === undefined ? undefined : folders.indexOf(top) + 1)
    .filter(
      (folder) =>
        folder === project ||
        tool.buildFiles.some((name) => fs.existsSync(path.join(folder, name))),
    );
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return isFile(file);
  } catch {
    return false;
  }
}

/** A wrapper that came in a zip file or from Windows has lost its right to be run. */
function wrapperCommand(wrapper: string): string[] {
  if (isExecutable(wrapper)) return [wrapper];
  return [/^#!.*\bbash\b/.test(fs.readFileSync(wrapper, 'utf8')) ? 'bash' : 'sh', wrapper];
}

/** The words that start the tool: the project's wrapper, or else the one on `PATH`. */
export function findTool(tool: Tool, project: string): string[] {
  const wrapper = buildFolders(tool, project)
    .map((folder) => path.join(folder, tool.wrapper))
    .find(isFile);
  if (wrapper !== undefined) return wrapperCommand(wrapper);
  const installed = (process.env.PATH ?? '')
    .split(path.delimiter)
    .map((folder) => path.resolve(folder, tool.command))
    .find(isExecutable);
  if (installed !== undefined) return [installed];
  throw new UserError(
    `found no ${tool.wrapper} in the project and no ${tool.command} on PATH; install ${tool.name}`,
  );
}

/** The tool has the terminal until it ends. Returns its exit status. */
export async function runTool(
  [file, ...words]: readonly string[],
  variables: Readonly<Record<string, string>>,
  stop: AbortSignal,
): Promise<number> {
  const tool = spawn(file, words, { stdio: 'inherit', env: { ...process.env, ...variables } });
  stop.addEventListener('abort', () => {
    tool.kill('SIGTERM');
    setTimeout(() => tool.kill('SIGKILL'), STOP_GRACE_MS).unref();
  });
  try {
    const [code, signal] = await once(tool, 'exit');
    return code ?? signalStatus(signal);
  } catch (error) {
    throw new UserError(`cannot run ${file}: ${systemReason(error)}`);
  }
}
