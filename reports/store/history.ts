/** Questions that span runs. The caller holds a transaction. */
import type Sqlite from 'better-sqlite3';

export interface Sighting {
  readonly run: number;
  /** When the run started. */
  readonly at: string;
}

export interface RunOverview extends Sighting {
  readonly outcome: string | null;
  readonly fresh: number;
  readonly known: number;
  readonly seed: number;
  readonly target: string;
}

export interface FindingHistory {
  readonly id: string;
  /** With `variable`, as last seen. */
  readonly kind: string;
  readonly variable: string | null;
  readonly first: Sighting;
  readonly last: Sighting;
  readonly runCount: number;
}

/** A run is deleted only if both conditions let it go. */
export interface Retention {
  readonly keepLatest: number;
  readonly keepSince: Date;
}

const RUNS = `
  SELECT id AS run, started_at AS at, outcome, seed, target,
    (SELECT count(*) FROM findings WHERE run_id = runs.id AND status = 'new') AS fresh,
    (SELECT count(*) FROM findings WHERE run_id = runs.id AND status <> 'new') AS known
  FROM runs ORDER BY id DESC LIMIT ?`;

const FINDINGS = `
  SELECT seen.*, kind, variable, earliest.started_at AS firstAt, latest.started_at AS lastAt
  FROM (SELECT fingerprint AS id, min(run_id) AS firstRun, max(run_id) AS lastRun, count(*) AS runCount
        FROM findings WHERE substr(fingerprint, 1, length(@prefix)) = @prefix GROUP BY fingerprint) seen
  JOIN findings ON fingerprint = seen.id AND run_id = lastRun
  JOIN runs earliest ON earliest.id = firstRun
  JOIN runs latest ON latest.id = lastRun
  ORDER BY lastRun DESC, firstRun DESC, findings.id`;

/** A run without an ending may still be writing, unless it began a day ago. */
const PRUNE = `
  DELETE FROM runs
  WHERE started_at < @since
    AND id NOT IN (SELECT id FROM runs ORDER BY id DESC LIMIT @latest)
    AND (ended_at IS NOT NULL OR julianday(started_at) < julianday('now', '-1 day'))`;

interface FindingRow extends Omit<FindingHistory, 'first' | 'last'> {
  readonly firstRun: number;
  readonly firstAt: string;
  readonly lastRun: number;
  readonly lastAt: string;
}

/** The latest first. */
export function latestRuns(database: Sqlite.Database, limit: number): RunOverview[] {
  return database.prepare<[number], RunOverview>(RUNS).all(limit);
}

/** Of the findings whose id starts with `prefix`, the most recently seen first. */
export function findingHistories(database: Sqlite.Database, prefix: string): FindingHistory[] {
  const rows = database.prepare<{ prefix: string }, FindingRow>(FINDINGS).all({ prefix });
  return rows.map(({ firstRun, firstAt, lastRun, lastAt, ...finding }) => ({
    ...finding,
    first: { run: firstRun, at: firstAt },
    last: { run: lastRun, at: lastAt },
  }));
}

/** Returns how many were deleted. */
export function deleteRuns(
  database: Sqlite.Database,
  { keepLatest, keepSince }: Retention,
): number {
  return database.prepare(PRUNE).run({ latest: keepLatest, since: keepSince.toISOString() })
    .changes;
}
