const ZERO = 0x30;
/** With its letter, a name of so many digits still has a key that is a small integer. */
const MAX_DIGITS = 7;
const KEYS_PER_LETTER = 10 ** MAX_DIGITS;
const MAX_PACKED_BYTES = 3;
/** A power of two. */
const RECENT = 4096;

/** A number for a short name, or one such as `V7123` or `7123`. Undefined for any other. */
function keyOf(line: Buffer, from: number, to: number): number | undefined {
  if (to - from <= MAX_PACKED_BYTES) {
    let packed = 1;
    for (let at = from; at < to; at++) packed = (packed << 8) | line[at];
    return -packed;
  }
  const first = line[from];
  const start = first >= ZERO && first <= ZERO + 9 ? from : from + 1;
  if (to - start > MAX_DIGITS || line[start] === ZERO) return undefined;
  let value = 0;
  for (let at = start; at < to; at++) {
    const digit = line[at] - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    value = 10 * value + digit;
  }
  return (start === from ? 0 : first + 1) * KEYS_PER_LETTER + value;
}

/** What the names of an STD trace stand for. The usual ones are looked up without making a string. */
export class StdNames<T> {
  private readonly known = new Map<number | string, T>();
  /** In front of the map, which is several times slower. */
  private readonly recentKeys = new Float64Array(RECENT);
  private readonly recent = new Array<T | undefined>(RECENT).fill(undefined);

  constructor(private readonly create: (name: string) => T) {}

  get(line: Buffer, from: number, to: number): T {
    const key = keyOf(line, from, to);
    if (key === undefined) return this.lookUp(line.toString('latin1', from, to), line, from, to);
    const slot = (key ^ (key >> 12)) & (RECENT - 1);
    if (this.recentKeys[slot] !== key) {
      this.recent[slot] = this.lookUp(key, line, from, to);
      this.recentKeys[slot] = key;
    }
    return this.recent[slot] as T;
  }

  private lookUp(key: number | string, line: Buffer, from: number, to: number): T {
    let thing = this.known.get(key);
    if (thing === undefined)
      this.known.set(key, (thing = this.create(line.toString('utf8', from, to))));
    return thing;
  }
}
