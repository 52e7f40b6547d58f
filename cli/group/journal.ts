/**
 * What the processes of a group tell its leader: a file with a line of JSON for each entry. Each is
 * appended in one write. The Maven extension and the Gradle script write to it too.
 */
import fs from 'node:fs';
import path from 'node:path';

/** `jvm` is a member's id. `task` names a module's tests, or a Gradle task. */
export type Entry =
  /** A JVM of a build's tests enrols itself. A child is enrolled by its parent, so none is missed. */
  | { readonly type: 'test-jvm'; readonly jvm: string; readonly pid: number; readonly task: string }
  | {
      readonly type: 'child-jvm';
      readonly jvm: string;
      readonly pid: number;
      readonly command: string;
    }
  /** A later entry for the same member replaces an earlier. */
  | { readonly type: 'jvm-ended'; readonly jvm: string; readonly outcome: MemberOutcome }
  | { readonly type: 'warning'; readonly message: string }
  | { readonly type: 'tests-due' | 'tests-skipped'; readonly task: string }
  | {
      readonly type: 'tests-ran';
      readonly task: string;
      readonly run: number;
      readonly failed: number;
    }
  | { readonly type: 'build-ended'; readonly succeeded: boolean };

export type MemberOutcome =
  /** `cut-short` is by a deadlock, a halt or a timeout, and `stopped` by a signal. */
  | { readonly kind: 'checked' | 'cut-short' | 'stopped' | 'no-program' }
  | { readonly kind: 'error'; readonly message: string; readonly details: readonly string[] };

export class Journal {
  private readonly file: string;

  constructor(groupFolder: string) {
    this.file = path.join(groupFolder, 'journal');
  }

  append(entry: Entry): void {
    try {
      fs.appendFileSync(this.file, `${JSON.stringify(entry)}\n`);
    } catch (error) {
      // A child may outlive the leader, whose folder goes with it.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }

  read(): Entry[] {
    if (!fs.existsSync(this.file)) return [];
    const wholeLines = fs.readFileSync(this.file, 'utf8').split('\n').slice(0, -1);
    return wholeLines.map((line) => JSON.parse(line));
  }
}

export function entriesOf<Type extends Entry['type']>(
  entries: readonly Entry[],
  ...types: Type[]
): (Entry & { type: Type })[] {
  return entries.filter((entry): entry is Entry & { type: Type } =>
    types.includes(entry.type as Type),
  );
}
