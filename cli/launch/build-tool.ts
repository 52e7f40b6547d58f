/** What can be learned of the build tool that started `bin/java`. */
import fs from 'node:fs';
import path from 'node:path';
import type { BuildMark } from '../../reports/run-report.js';
import { ancestorsOf } from '../../reports/sources/repository.js';
import {
  executableOf,
  hostProcess,
  type HostProcess,
  identityOf,
} from '../../vm/os/host/process-table.js';
import { jdkOfLauncher } from './jdk.js';

type Jvm = HostProcess & { readonly executable: string };

export interface BuildTool {
  readonly mark: BuildMark;
  /** The JDK that runs the tool, and so would have run the tests. */
  readonly jdkHome: string | undefined;
}

/** Undefined for another program, and for a process that is gone or belongs to another user. */
function jvmOf(pid: number): Jvm | undefined {
  const found = hostProcess(pid);
  const executable = executableOf(pid);
  const isJava = executable !== undefined && path.basename(executable) === 'java';
  return found && isJava ? { ...found, executable } : undefined;
}

/** Surefire starts its JVMs through a shell, so the tool is the parent or the grandparent. */
function startingJvm(): Jvm | undefined {
  const grandparent = hostProcess(process.ppid)?.parent;
  return jvmOf(process.ppid) ?? (grandparent === undefined ? undefined : jvmOf(grandparent));
}

/** A daemon serves many builds, so there only `RACECHECK_BUILD` can tell them apart. */
export function findBuildTool(): BuildTool {
  const { RACECHECK_BUILD, MAVEN_CMD_LINE_ARGS } = process.env;
  const jvm = startingJvm();
  const id = RACECHECK_BUILD || (jvm ? identityOf(jvm) : `${process.pid} ${Date.now()}`);
  return {
    mark: { id, ...(MAVEN_CMD_LINE_ARGS && { command: `mvn ${MAVEN_CMD_LINE_ARGS.trim()}` }) },
    jdkHome: jvm && path.isAbsolute(jvm.executable) ? jdkOfLauncher(jvm.executable) : undefined,
  };
}

/** Tests run in their module's folder. This is the folder of the whole build. */
export function findBuildRoot(): string {
  const hasGradleSettings = (folder: string): boolean =>
    ['settings.gradle', 'settings.gradle.kts'].some((name) =>
      fs.existsSync(path.join(folder, name)),
    );
  const root =
    process.env.MAVEN_PROJECTBASEDIR || ancestorsOf(process.cwd()).find(hasGradleSettings);
  return root !== undefined && fs.existsSync(root) ? fs.realpathSync(root) : process.cwd();
}
