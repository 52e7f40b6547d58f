/**
 * Node's own SQLite, behind the part of better-sqlite3's interface that the store uses. The addon
 * loads only in the version of Node that it was installed by; from 22.13 this takes its place.
 */
import type Sqlite from 'better-sqlite3';
import { createRequire } from 'node:module';

type Row = Record<string, unknown>;

interface BuiltinStatement {
  all(...parameters: unknown[]): Row[];
  run(...parameters: unknown[]): Sqlite.RunResult;
}

interface BuiltinDatabase {
  exec(sql: string): void;
  prepare(sql: string): BuiltinStatement;
  close(): void;
}

type BuiltinConstructor = new (file: string) => BuiltinDatabase;

/** better-sqlite3 binds `undefined` as NULL, where Node refuses it. */
function withNulls(parameter: unknown): unknown {
  if (typeof parameter !== 'object' || parameter === null || ArrayBuffer.isView(parameter))
    return parameter ?? null;
  return Object.fromEntries(
    Object.entries(parameter).map(([name, value]) => [name, value ?? null]),
  );
}

class Statement {
  private isPlucked = false;

  constructor(private readonly statement: BuiltinStatement) {}

  pluck(): this {
    this.isPlucked = true;
    return this;
  }

  all(...parameters: unknown[]): unknown[] {
    const rows = this.statement.all(...parameters.map(withNulls));
    return rows.map((row) => (this.isPlucked ? Object.values(row)[0] : { ...row }));
  }

  get(...parameters: unknown[]): unknown {
    return this.all(...parameters)[0];
  }

  run(...parameters: unknown[]): Sqlite.RunResult {
    return this.statement.run(...parameters.map(withNulls));
  }
}

class Database {
  private inTransaction = false;

  constructor(private readonly database: BuiltinDatabase) {}

  exec(sql: string): void {
    this.database.exec(sql);
  }

  prepare(sql: string): Statement {
    return new Statement(this.database.prepare(sql));
  }

  /** Gives the first value, as with better-sqlite3's `simple`. */
  pragma(text: string): unknown {
    return this.prepare(`PRAGMA ${text}`).pluck().get();
  }

  transaction(action: (...args: unknown[]) => unknown): unknown {
    const starting =
      (begin: string) =>
      (...args: unknown[]) =>
        this.within(begin, () => action(...args));
    return Object.assign(starting('BEGIN'), { immediate: starting('BEGIN IMMEDIATE') });
  }

  close(): void {
    this.database.close();
  }

  private within(begin: string, action: () => unknown): unknown {
    if (this.inTransaction) return action();
    this.exec(begin);
    this.inTransaction = true;
    try {
      const result = action();
      this.exec('COMMIT');
      return result;
    } catch (error) {
      this.rollBack();
      throw error;
    } finally {
      this.inTransaction = false;
    }
  }

  private rollBack(): void {
    try {
      this.exec('ROLLBACK');
    } catch {
      // After some faults, such as a full disk, SQLite has rolled back by itself.
    }
  }
}

/** Node 22 warns on stderr that the module is experimental, which is nothing that a user can act on. */
function loadQuietly(): BuiltinConstructor | undefined {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return createRequire(import.meta.url)('node:sqlite').DatabaseSync;
  } catch {
    return undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** Undefined if this Node has no SQLite. */
export function connectBuiltin(file: string, lockWaitMs: number): Sqlite.Database | undefined {
  const Builtin = loadQuietly();
  if (Builtin === undefined) return undefined;
  const database = new Database(new Builtin(file));
  database.pragma(`busy_timeout = ${lockWaitMs}`);
  return database as unknown as Sqlite.Database;
}
