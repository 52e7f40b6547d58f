/**
 * Runs in several processes that end in one summary: the JVMs of a build, the jobs of a test suite, or
 * a program and its child JVMs. The members only store their findings. The leader, which is the command
 * that the user typed, prints them, writes the reports and gives the exit status. They meet in a
 * temporary folder.
 */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { BuildMark } from '../../reports/run-report.js';
import { temporaryFolder } from '../files/temporary-folder.js';
import type { RunOptions } from '../options/run-options.js';
import { UserError } from '../user-error.js';
import { Journal } from './journal.js';

/** `racecheck child-jvm GROUP ID JAVA ARGS...` is what a child JVM becomes. */
export const CHILD_COMMAND = 'child-jvm';

const TERMS_FILE = 'terms.json';
const STOP_FILE = 'stop';

/** What the leader hands to each member. */
export interface Terms {
  readonly id: string;
  readonly build: BuildMark;
  /** The leader's working directory. */
  readonly root: string;
  /** With absolute paths. */
  readonly options: RunOptions;
  /** The names of the options that the user typed. */
  readonly flags: readonly string[];
}

function withAbsolutePaths(options: RunOptions): RunOptions {
  const { db, jdk, baseline, suppressions, dumpCompiled } = options;
  return {
    ...options,
    db: path.resolve(db),
    jdk: jdk && path.resolve(jdk),
    baseline: baseline && path.resolve(baseline),
    suppressions: suppressions?.map((file) => path.resolve(file)),
    dumpCompiled: dumpCompiled && path.resolve(dumpCompiled),
  };
}

export class RunGroup {
  readonly journal: Journal;

  private constructor(
    readonly folder: string,
    readonly terms: Terms,
  ) {
    this.journal = new Journal(folder);
  }

  /** It lasts as long as this process, which is its leader. */
  static create(build: BuildMark, options: RunOptions, flags: readonly string[] = []): RunGroup {
    const root = process.cwd();
    const terms = { id: randomUUID(), build, root, options: withAbsolutePaths(options), flags };
    const folder = path.resolve(temporaryFolder());
    fs.writeFileSync(path.join(folder, TERMS_FILE), JSON.stringify(terms));
    return new RunGroup(folder, terms);
  }

  static open(folder: string): RunGroup {
    const file = path.join(folder, TERMS_FILE);
    if (!fs.existsSync(file))
      throw new UserError(`the racecheck that this JVM reports to has ended: ${folder} is gone`);
    return new RunGroup(folder, JSON.parse(fs.readFileSync(file, 'utf8')));
  }

  get isStopping(): boolean {
    return fs.existsSync(path.join(this.folder, STOP_FILE));
  }

  /** The members look for this. A signal could reach a stranger that has a dead member's pid. */
  stopMembers(): void {
    fs.writeFileSync(path.join(this.folder, STOP_FILE), '');
  }
}
