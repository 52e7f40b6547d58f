/**
 * The store's tables, described in docs/store.md. Users query them and keep their stores, so a
 * released migration is never edited: a change is a new entry at the end of `MIGRATIONS`.
 *
 * Kinds and outcomes have no CHECK constraint, because SQLite can widen one only by rebuilding the
 * table. What has no column goes into `details`, a JSON object, so a new kind of finding or a new
 * key needs no migration. Every row hangs from its run by cascading keys, so deleting a run leaves nothing behind.
 */

/** `PRAGMA application_id`: "RACE" in ASCII. */
export const APPLICATION_ID = 0x52414345;

const FIRST_SCHEMA = `
CREATE TABLE runs (
  id                INTEGER PRIMARY KEY AUTOINCREMENT,
  racecheck_version TEXT NOT NULL,
  arguments         TEXT NOT NULL,
  working_directory TEXT NOT NULL,
  target            TEXT NOT NULL,
  jdk_home          TEXT NOT NULL,
  seed              INTEGER NOT NULL,
  detectors         TEXT NOT NULL,
  started_at        TEXT NOT NULL,
  ended_at          TEXT,
  outcome           TEXT,
  exit_code         INTEGER,
  signal            TEXT,
  error_message     TEXT,
  error_details     TEXT,
  access_count      INTEGER,
  check_count       INTEGER,
  leftovers         TEXT,
  details           TEXT NOT NULL DEFAULT '{}'
) STRICT;

CREATE TABLE findings (
  id                  INTEGER PRIMARY KEY,
  run_id              INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  fingerprint         TEXT NOT NULL,
  kind                TEXT NOT NULL,
  status              TEXT NOT NULL,
  suppressed_by       TEXT,
  variable            TEXT,
  detectors           TEXT,
  explanation         TEXT,
  count               INTEGER,
  array_index         INTEGER,
  allocation_stack_id INTEGER,
  details             TEXT NOT NULL DEFAULT '{}',
  UNIQUE (run_id, fingerprint)
) STRICT;
CREATE INDEX findings_by_fingerprint ON findings (fingerprint);

CREATE TABLE stacks (
  id         INTEGER PRIMARY KEY,
  finding_id INTEGER NOT NULL REFERENCES findings ON DELETE CASCADE
) STRICT;
CREATE INDEX stacks_by_finding ON stacks (finding_id);

CREATE TABLE frames (
  stack_id INTEGER NOT NULL REFERENCES stacks ON DELETE CASCADE,
  depth    INTEGER NOT NULL,
  class    TEXT NOT NULL,
  method   TEXT NOT NULL,
  file     TEXT,
  line     INTEGER,
  jdk      INTEGER NOT NULL,
  jar      TEXT,
  PRIMARY KEY (stack_id, depth)
) STRICT, WITHOUT ROWID;

CREATE TABLE accesses (
  id             INTEGER PRIMARY KEY,
  finding_id     INTEGER NOT NULL REFERENCES findings ON DELETE CASCADE,
  pair           INTEGER NOT NULL,
  position       INTEGER NOT NULL,
  kind           TEXT NOT NULL,
  thread         TEXT NOT NULL,
  locks          TEXT NOT NULL,
  stack_id       INTEGER NOT NULL,
  started_by     TEXT,
  start_stack_id INTEGER NOT NULL,
  details        TEXT NOT NULL DEFAULT '{}',
  UNIQUE (finding_id, pair, position)
) STRICT;

CREATE TABLE stuck_threads (
  id             INTEGER PRIMARY KEY,
  finding_id     INTEGER NOT NULL REFERENCES findings ON DELETE CASCADE,
  position       INTEGER NOT NULL,
  thread         TEXT NOT NULL,
  daemon         INTEGER NOT NULL,
  locks          TEXT NOT NULL,
  wait_kind      TEXT NOT NULL,
  wait_target    TEXT,
  wait_held_by   TEXT,
  stack_id       INTEGER NOT NULL,
  started_by     TEXT,
  start_stack_id INTEGER NOT NULL,
  details        TEXT NOT NULL DEFAULT '{}',
  UNIQUE (finding_id, position)
) STRICT;
`;

/** Entry N takes a store from schema N to schema N + 1. An empty file has schema 0. */
export const MIGRATIONS: readonly string[] = [FIRST_SCHEMA];

/** `PRAGMA user_version`. */
export const SCHEMA_VERSION = MIGRATIONS.length;
