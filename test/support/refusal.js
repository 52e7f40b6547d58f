import fs from 'node:fs';
import path from 'node:path';

/** Bad input gets one line, status 125, and no stored run. */
export function assertRefused(t, run, folder, message) {
  t.regex(run.stderr, /^racecheck: [^\n]+\n$/);
  t.regex(run.stderr, message);
  t.notRegex(run.stderr, /internal error/);
  t.like(run, { status: 125, stdout: '' });
  t.false(fs.existsSync(path.join(folder, '.racecheck')));
}
