import v8 from 'node:v8';

/** That of Node 20. Later ones have no such flag, and a cheaper compiler for warm code. */
const TUNED_VERSION = '11.3.';
/** Six times V8's own. */
const BYTECODES_PER_TICK = 400_000;

/**
 * Much of the VM is busy only while the JDK starts, and V8 would optimize it for nothing. Waiting
 * longer saves a short run a fifth of its processor time. The code cache holds for one set of
 * flags, so this must come before the bundle is loaded.
 */
export function tuneV8(): void {
  if (process.versions.v8.startsWith(TUNED_VERSION))
    v8.setFlagsFromString(`--interrupt-budget=${BYTECODES_PER_TICK}`);
}
