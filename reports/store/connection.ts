/**
 * Opens a store file and brings it to the current schema. SQLite's default rollback journal is kept:
 * the store stays a single file that can be copied, and each commit is on disk when it returns.
 */
import type Sqlite from 'better-sqlite3';
import { createRequire } from 'node:module';
import path from 'node:path';
import { connectBuiltin } from './builtin-sqlite.js';
import { APPLICATION_ID, MIGRATIONS, SCHEMA_VERSION } from './schema.js';
import { asStoreError, StoreError } from './store-error.js';

/** How long to wait for another run's transaction. */
const LOCK_WAIT_MS = 30_000;
/** 16 MB. */
const MAX_CHECKED_PAGES = 4096;

/**
 * Loaded on first use, so that the VM's thread can be started before it. Undefined if the addon was
 * not built, or was built for another version of Node.
 */
function loadAddon(): typeof Sqlite | undefined {
  try {
    const Database: typeof Sqlite = createRequire(import.meta.url)('better-sqlite3');
    new Database(':memory:').close();
    return Database;
  } catch {
    return undefined;
  }
}

function connect(file: string): Sqlite.Database {
  const Database = loadAddon();
  if (Database !== undefined) return new Database(file, { timeout: LOCK_WAIT_MS });
  const builtin = connectBuiltin(file, LOCK_WAIT_MS);
  if (builtin !== undefined) return builtin;
  throw new StoreError(
    `the store needs better-sqlite3, which is not built for Node ${process.versions.node}; ` +
      'run "npm rebuild better-sqlite3" where racecheck is installed, or use Node 22.13 or later',
  );
}

/** Loads the native addon at a moment when the caller has nothing else to do. */
export function preloadSqlite(): void {
  loadAddon();
}

/** Refuses a file that this version must not write to. */
function schemaVersion(database: Sqlite.Database, file: string): number {
  const version = database.pragma('user_version', { simple: true }) as number;
  const application = database.pragma('application_id', { simple: true });
  const hasTables = database.prepare('SELECT 1 FROM sqlite_schema').get() !== undefined;
  const isBlank = application === 0 && version === 0 && !hasTables;
  if (application !== APPLICATION_ID && !isBlank) {
    throw new StoreError(`${file} is a database, but no racecheck store; pass another --db`);
  }
  if (version > SCHEMA_VERSION) {
    throw new StoreError(
      `the store ${file} is from a newer racecheck (schema ${version}, and this one reads up to ` +
        `${SCHEMA_VERSION}); upgrade racecheck or pass another --db`,
    );
  }
  return version;
}

function migrate(database: Sqlite.Database, file: string): void {
  if (database.transaction(schemaVersion)(database, file) === SCHEMA_VERSION) return;
  const upgrade = database.transaction(() => {
    // Asked again under the write lock: another run may have migrated in between.
    for (const migration of MIGRATIONS.slice(schemaVersion(database, file))) {
      database.exec(migration);
    }
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${SCHEMA_VERSION}`);
  });
  upgrade.immediate();
}

/** Damage that lies off a run's path would be written over. A large store would take too long to check. */
function checkPages(database: Sqlite.Database, file: string): void {
  if ((database.pragma('page_count', { simple: true }) as number) > MAX_CHECKED_PAGES) return;
  if (database.pragma('quick_check(1)', { simple: true }) !== 'ok')
    throw asStoreError(file, { code: 'SQLITE_CORRUPT' });
}

/** What can still be read from a damaged store is not held back. */
export function openDatabase(file: string, purpose: 'reading' | 'adding'): Sqlite.Database {
  // An absolute path is always a file, where SQLite would take `:memory:` for none.
  const database = connect(path.resolve(file));
  try {
    database.pragma('foreign_keys = ON');
    if (purpose === 'adding') checkPages(database, file);
    migrate(database, file);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
