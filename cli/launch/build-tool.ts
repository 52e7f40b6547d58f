/** What can be learned of the build tool that started `bin/java`. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { BuildMark } from '../../reports/run-report.js';
import { ancestorsOf } from '../../reports/sources/repository.js';
import { jdkOfLauncher } from './jdk.js';

interface Process {
  readonly id: number;
  readonly parent: number;
  /** Tells it from an earlier process that had the same id. */
  readonly startedAt: string;
  readonly executable: string;
}

export interface BuildTool {
  readonly mark: BuildMark;
  /** The JDK that runs the tool, and so would have run the tests. */
  readonly jdkHome: string | undefined;
}

/** The places of these in `/proc/PID/stat`, counted from after the command's name. */
const STAT = { parent: 1, startedAt: 19 };

function processFromProc(id: number): Process {
  const stat = fs.readFileSync(`/proc/${id}/stat`, 'utf8');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const boot = fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  return {
    id,
    parent: Number(fields[STAT.parent]),
    startedAt: `${boot}+${fields[STAT.startedAt]}`,
    executable: fs.readlinkSync(`/proc/${id}/exe`),
  };
}

function processFromPs(id: number): Process {
  const column = (name: string): string =>
    execFileSync('ps', ['-o', `${name}=`, '-p', String(id)], { encoding: 'utf8' }).trim();
  const parent = Number(column('ppid'));
  return { id, parent, startedAt: column('lstart'), executable: column('comm') };
}

/** Surefire starts its JVMs through a shell, so the tool is the parent or the grandparent. */
function startingJvm(): Process | undefined {
  const read = fs.existsSync('/proc/self/stat') ? processFromProc : processFromPs;
  const isJava = ({ executable }: Process): boolean => path.basename(executable) === 'java';
  try {
    const parent = read(process.ppid);
    if (isJava(parent)) return parent;
    const grandparent = read(parent.parent);
    return isJava(grandparent) ? grandparent : undefined;
  } catch {
    // It belongs to another user, or is gone.
    return undefined;
  }
}

/** A daemon serves many builds, so there only `RACECHECK_BUILD` can tell them apart. */
export function findBuildTool(): BuildTool {
  const { RACECHECK_BUILD, MAVEN_CMD_LINE_ARGS } = process.env;
  const jvm = startingJvm();
  const id =
    RACECHECK_BUILD || (jvm ? `${jvm.id} ${jvm.startedAt}` : `${process.pid} ${Date.now()}`);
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
