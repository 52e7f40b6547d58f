/** The history of runs. Each method is one transaction, and fails only with a `StoreError`. */
import type Sqlite from 'better-sqlite3';
import fs from 'node:fs';
import path from 'node:path';
import type {
  BuildMark,
  Counts,
  Course,
  Ending,
  JudgedFinding,
  Leftovers,
  RunReport,
  RunSettings,
} from '../run-report.js';
import { openDatabase } from './connection.js';
import {
  deleteRuns,
  findingHistories,
  type FindingHistory,
  latestRuns,
  type Retention,
  type RunOverview,
} from './history.js';
import { readFindings } from './read-findings.js';
import { endColumns, runOf, startColumns } from './run-columns.js';
import { asStoreError, StoreError } from './store-error.js';
import { Tables } from './tables.js';
import { writeFinding } from './write-finding.js';

function explaining<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw asStoreError(file, error);
  }
}

export class Store {
  private readonly tables: Tables;

  private constructor(
    private readonly file: string,
    private readonly database: Sqlite.Database,
  ) {
    this.tables = new Tables(database);
  }

  static openOrCreate(file: string): Store {
    return explaining(file, () => {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      return new Store(file, openDatabase(file, 'adding'));
    });
  }

  static openExisting(file: string): Store {
    if (!fs.existsSync(file)) {
      throw new StoreError(`there is no store at ${file}; run a program first, or pass --db`);
    }
    return explaining(file, () => new Store(file, openDatabase(file, 'reading')));
  }

  /** Returns the run's number. The run counts as unfinished until `finishRun`. */
  startRun(settings: RunSettings, startedAt: string): number {
    return this.write(() => this.tables.insert('runs', startColumns(settings, startedAt)));
  }

  saveFinding(run: number, judged: JudgedFinding): void {
    this.write(() => writeFinding(this.tables, run, judged));
  }

  finishRun(run: number, ending: Ending, counts: Counts | undefined, leftovers: Leftovers): void {
    this.write(() => this.tables.update('runs', run, endColumns(ending, counts, leftovers)));
  }

  /** Sets keys of the run that have no column. */
  annotateRun(run: number, details: { course?: Course; build?: BuildMark }): void {
    const sql = 'UPDATE runs SET details = json_patch(details, ?) WHERE id = ?';
    this.write(() => this.database.prepare(sql).run(JSON.stringify(details), run));
  }

  /** Copies a run from another store, unless it is here already and finished. Returns its number here. */
  importRun({ settings, startedAt, judged, ending, counts, leftovers, course }: RunReport): number {
    return this.write(() => {
      const key = { started_at: startedAt, arguments: JSON.stringify(settings.arguments) };
      const known = this.tables.select('runs', key).at(0);
      if (known !== undefined && known.outcome !== null) return known.id;
      const run = known?.id ?? this.startRun(settings, startedAt);
      for (const each of judged) this.saveFinding(run, each);
      if (ending !== undefined) this.finishRun(run, ending, counts, leftovers);
      this.annotateRun(run, { course });
      return run;
    });
  }

  /** The number of the run that started last. */
  latestRun(): number | undefined {
    const sql = 'SELECT max(id) FROM runs';
    return this.read(() => this.database.prepare<[], number>(sql).pluck().get() ?? undefined);
  }

  readRun(run: number): RunReport | undefined {
    return this.read(() => {
      const row = this.tables.select('runs', { id: run }).at(0);
      return row && { ...runOf(row), judged: readFindings(this.tables, run) };
    });
  }

  /** Every run of a build, the earliest first. */
  readBuild(id: string): RunReport[] {
    const sql = `SELECT id FROM runs WHERE details ->> '$.build.id' = ? ORDER BY id`;
    return this.read(() => {
      const runs = this.database.prepare<[string], number>(sql).pluck().all(id);
      return runs.flatMap((run) => this.readRun(run) ?? []);
    });
  }

  latestRuns(limit: number): RunOverview[] {
    return this.read(() => latestRuns(this.database, limit));
  }

  findingHistories(idPrefix = ''): FindingHistory[] {
    return this.read(() => findingHistories(this.database, idPrefix));
  }

  /** Deletes runs, gives their space back to the disk, and returns how many they were. */
  prune(retention: Retention): number {
    const count = this.write(() => deleteRuns(this.database, retention));
    if (count > 0) explaining(this.file, () => this.database.exec('VACUUM'));
    return count;
  }

  close(): void {
    this.database.close();
  }

  private read<T>(action: () => T): T {
    return explaining(this.file, () => this.database.transaction(action)());
  }

  /** Takes the write lock at once: two runs that each upgraded a read lock could not both wait. */
  private write<T>(action: () => T): T {
    return explaining(this.file, () => this.database.transaction(action).immediate());
  }
}
