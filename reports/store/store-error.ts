/** The store cannot be used. The message is one line for the user, and names the file. */
export class StoreError extends Error {}

/** By the start of the error code that SQLite or the operating system gave. */
const EXPLANATIONS: readonly (readonly [RegExp, string])[] = [
  [
    /^SQLITE_(CORRUPT|NOTADB)/,
    'is damaged or is no SQLite file; move it away or pass another --db',
  ],
  [/^(SQLITE_FULL|ENOSPC)/, 'is on a full disk; free some space or pass another --db'],
  [
    /^(SQLITE_READONLY|EROFS|EACCES)/,
    'cannot be written; check its permissions or pass another --db',
  ],
  [/^SQLITE_BUSY/, 'is locked by another process; close that or pass another --db'],
];

export function asStoreError(file: string, cause: unknown): StoreError {
  if (cause instanceof StoreError) return cause;
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const explanation =
    EXPLANATIONS.find(([pattern]) => pattern.test(code))?.[1] ??
    `cannot be used (${message.split('\n')[0]}); pass another --db`;
  return new StoreError(`the store ${file} ${explanation}`, { cause });
}
