import type childProcess from 'node:child_process';
import { createRequire } from 'node:module';

const TIMEOUT_MILLIS = 10_000;
const MAX_OUTPUT_BYTES = 64 << 20;
/** Where Linux and macOS keep their own tools. The program's `PATH` might name others. */
const SYSTEM_PATH = '/usr/bin:/bin:/usr/sbin:/sbin';

/**
 * Runs one of the system's standard tools, for what Node has no call for, and blocks every thread
 * meanwhile. Returns its output, or undefined if it is missing or fails.
 */
export function outputOf(
  tool: string,
  words: readonly string[],
  stdin: 'ignore' | 'inherit' = 'ignore',
): string | undefined {
  // Loaded on demand: it brings Node's whole network stack with it.
  const { spawnSync }: typeof childProcess = createRequire(import.meta.url)('node:child_process');
  const { status, stdout } = spawnSync(tool, words, {
    stdio: [stdin === 'inherit' ? 0 : stdin, 'pipe', 'ignore'],
    env: { PATH: SYSTEM_PATH, LC_ALL: 'C', TZ: 'UTC' },
    encoding: 'utf8',
    timeout: TIMEOUT_MILLIS,
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  return status === 0 ? stdout : undefined;
}
