/** The rows of the current schema, and typed access to them. Lists are JSON arrays of strings. */
import type Sqlite from 'better-sqlite3';
import type { Finding, RacingAccess, Wait } from '../../detectors/findings.js';
import type { Ending, Standing } from '../run-report.js';

export interface RunStartColumns {
  racecheck_version: string;
  arguments: string;
  working_directory: string;
  target: string;
  jdk_home: string;
  seed: number;
  detectors: string;
  started_at: string;
  details: string;
}

export interface RunEndColumns {
  ended_at: string | null;
  outcome: Ending['outcome'] | null;
  exit_code: number | null;
  signal: 'SIGINT' | 'SIGTERM' | 'SIGPIPE' | null;
  error_message: string | null;
  error_details: string | null;
  access_count: number | null;
  check_count: number | null;
  leftovers: string | null;
}

export interface ThreadColumns {
  finding_id: number;
  thread: string;
  stack_id: number;
  started_by: string | null;
  start_stack_id: number;
  details: string;
}

export interface Rows {
  runs: RunStartColumns & RunEndColumns & { id: number };
  findings: {
    id: number;
    run_id: number;
    fingerprint: string;
    kind: Finding['kind'];
    status: Standing['status'];
    suppressed_by: string | null;
    variable: string | null;
    detectors: string | null;
    explanation: string | null;
    count: number | null;
    array_index: number | null;
    allocation_stack_id: number | null;
    details: string;
  };
  stacks: { id: number; finding_id: number };
  frames: {
    stack_id: number;
    depth: number;
    class: string;
    method: string;
    file: string | null;
    line: number | null;
    jdk: number;
    jar: string | null;
  };
  accesses: ThreadColumns & {
    pair: number;
    position: number;
    kind: RacingAccess['kind'];
    locks: string;
  };
  stuck_threads: ThreadColumns & {
    position: number;
    daemon: number;
    locks: string;
    wait_kind: Wait['kind'];
    wait_target: string | null;
    wait_held_by: string | null;
  };
}

type Table = keyof Rows;

function assignments(columns: object, separator: string): string {
  return Object.keys(columns)
    .map((name) => `${name} = @${name}`)
    .join(separator);
}

export class Tables {
  private readonly statements = new Map<string, Sqlite.Statement>();

  constructor(private readonly database: Sqlite.Database) {}

  /** Returns the new row's id. */
  insert<T extends Table>(table: T, row: Partial<Rows[T]>): number {
    const names = Object.keys(row);
    const values = names.map((name) => `@${name}`);
    const sql = `INSERT INTO ${table} (${names.join()}) VALUES (${values.join()})`;
    return Number(this.prepared(sql).run(row).lastInsertRowid);
  }

  update<T extends Table>(table: T, id: number, changes: Partial<Rows[T]>): void {
    const sql = `UPDATE ${table} SET ${assignments(changes, ', ')} WHERE id = @id`;
    this.prepared(sql).run({ ...changes, id });
  }

  delete<T extends Table>(table: T, where: Partial<Rows[T]>): void {
    this.prepared(`DELETE FROM ${table} WHERE ${assignments(where, ' AND ')}`).run(where);
  }

  select<T extends Table>(table: T, where: Partial<Rows[T]>, order = 'id'): Rows[T][] {
    const sql = `SELECT * FROM ${table} WHERE ${assignments(where, ' AND ')} ORDER BY ${order}`;
    return this.prepared(sql).all(where) as Rows[T][];
  }

  private prepared(sql: string): Sqlite.Statement {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}
