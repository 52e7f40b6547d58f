/** The store cannot be used. The message is one line for the user, and names the file. */
export class StoreError extends Error {}

/** By the start of the error code that SQLite or the operating system gave. */
const EXPLANATIONS: readonly (readonly [RegExp, string])[] = [
  [
    /^SQLITE_(CORRUPT|NOTADB)/,
    'is damaged or is no SQLite file; move it away or pass another --db',
  ],
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'is on a full disk; free some space or pass another --db'],
  [
    /^(SQLITE_READONLY|EROFS|EACCES|EPERM)/,
    'cannot be written; check its permissions or pass another --db',
  ],
  [
    /^SQLITE_CANTOPEN/,
    'cannot be opened; check that it is a file in a folder that you may write to, or pass another --db',
  ],
  [
    /^SQLITE_IOERR/,
    'cannot be read or written; check the disk and its quota, or pass another --db',
  ],
  [/^SQLITE_BUSY/, 'is locked by another process; close that or pass another --db'],
];

/** Node's own SQLite gives a number, whose low byte is one of these. */
const CODE_NAMES: Readonly<Record<number, string | undefined>> = {
  5: 'SQLITE_BUSY',
  8: 'SQLITE_READONLY',
  10: 'SQLITE_IOERR',
  11: 'SQLITE_CORRUPT',
  13: 'SQLITE_FULL',
  14: 'SQLITE_CANTOPEN',
  26: 'SQLITE_NOTADB',
};

export function asStoreError(file: string, cause: unknown): StoreError {
  if (cause instanceof StoreError) return cause;
  const {
    code: given = '',
    errcode = 0,
    message,
  } = cause as NodeJS.ErrnoException & { errcode?: number };
  const code = CODE_NAMES[errcode & 0xff] ?? given;
  const explanation =
    EXPLANATIONS.find(([pattern]) => pattern.test(code))?.[1] ??
    `cannot be used (${message.split('\n')[0]}); pass another --db`;
  return new StoreError(`the store ${file} ${explanation}`, { cause });
}
