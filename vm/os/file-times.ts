const MICROS_PER_SECOND = 1e6;

/**
 * A time for Node's `utimes` family, which cuts a double off at microseconds: the half keeps a
 * rounding error from costing one. It is text because Node takes a negative number to mean now.
 */
export function timeFromMicros(micros: bigint): string {
  return String((Number(micros) + (micros < 0n ? -0.5 : 0.5)) / MICROS_PER_SECOND);
}

export function timeFromNanos(nanos: bigint): string {
  return timeFromMicros(nanos / 1000n);
}
