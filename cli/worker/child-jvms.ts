/** Notices that the program starts a JVM. With `--children`, racecheck is started in its place. */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Program } from '../../vm/host.js';
import { Journal } from '../group/journal.js';
import { CHILD_COMMAND } from '../group/run-group.js';
import { ENTRY_SCRIPT, JAVA_LAUNCHER } from '../installation.js';

const UNCHECKED = 'the program started a JVM, which is not checked; add --children to check it too';
const MAX_NAME_LENGTH = 80;

/** With nothing but options, as in `java -version`, no program runs. */
function startsJvm({ file, arguments: words }: Program): boolean {
  const real = fs.realpathSync(file);
  const isJava = [file, real].some((each) => path.basename(each) === 'java');
  const namesProgram = words.slice(1).some((word) => /^(?:[^-]|--module=)/.test(word));
  return isJava && real !== JAVA_LAUNCHER && namesProgram;
}

/** The end of a command line says more than its class path does. */
function shortened(words: readonly string[]): string {
  const text = words.join(' ');
  return text.length > MAX_NAME_LENGTH ? `...${text.slice(-MAX_NAME_LENGTH)}` : text;
}

export class ChildJvms {
  private hasWarned = false;

  /** `group` is the folder of the group, if children are checked. */
  constructor(
    private readonly group: string | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  start(program: Program, spawn: (program: Program) => number): number {
    if (!startsJvm(program)) return spawn(program);
    if (this.group !== undefined) return this.startChecked(program, this.group, spawn);
    if (!this.hasWarned) this.warn(UNCHECKED);
    this.hasWarned = true;
    return spawn(program);
  }

  /** All that the child needs is on its command line, so its environment stays as it was given. */
  private startChecked(java: Program, group: string, spawn: (program: Program) => number): number {
    const jvm = randomUUID();
    const words = java.arguments.slice(1);
    const node = process.execPath;
    const standIn = [node, ENTRY_SCRIPT, CHILD_COMMAND, group, jvm, java.file, ...words];
    const pid = spawn({ file: node, arguments: standIn });
    new Journal(group).append({ type: 'child-jvm', jvm, pid, command: shortened(words) });
    return pid;
  }
}
