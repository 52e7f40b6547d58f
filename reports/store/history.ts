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

/**
 * A finding that has a `formerId` inherits the sightings which older runs stored under that id. A
 * list of all findings leaves such an id out. `@byAlias` looks among former ids and those of cycles.
 */
const FINDINGS = `
  WITH own AS MATERIALIZED (
    SELECT fingerprint AS id, run_id AS run, details ->> '$.formerId' AS former,
      details -> '$.cycleIds' AS cycles
    FROM findings),
  heirs AS (SELECT DISTINCT id, former FROM own WHERE former <> id),
  aliases AS (
    SELECT id, former AS alias FROM heirs
    UNION SELECT own.id, value FROM own, json_each(cycles)),
  sightings AS (
    SELECT id, run, run AS ownRun, former FROM own
    UNION ALL SELECT heirs.id, run, NULL, NULL FROM heirs JOIN own ON own.id = heirs.former
    WHERE own.former IS NULL)
  SELECT seen.*, kind, variable, earliest.started_at AS firstAt, latest.started_at AS lastAt
  FROM (SELECT id, min(run) AS firstRun, max(ownRun) AS lastRun, count(DISTINCT run) AS runCount
        FROM sightings
        WHERE iif(@byAlias, id IN (SELECT id FROM aliases WHERE instr(alias, @prefix) = 1),
                  substr(id, 1, length(@prefix)) = @prefix)
        GROUP BY id
        HAVING @prefix <> '' OR count(former) > 0 OR id NOT IN (SELECT former FROM heirs)) seen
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

/** Of the findings whose id, or else an earlier id, starts with `prefix`. The last seen comes first. */
export function findingHistories(database: Sqlite.Database, prefix: string): FindingHistory[] {
  const query = database.prepare<{ prefix: string; byAlias: number }, FindingRow>(FINDINGS);
  const byId = query.all({ prefix, byAlias: 0 });
  const rows = byId.length > 0 ? byId : query.all({ prefix, byAlias: 1 });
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
