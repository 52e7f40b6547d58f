const ZERO = 0x30;
/** With its letter, a name of so many digits still has a key that is a small integer. */
const MAX_DIGITS = 7;
const KEYS_PER_LETTER = 10 ** MAX_DIGITS;

/** A number for a name such as `V7` or `42`, and -1 for any other. */
function keyOf(line: Buffer, from: number, to: number): number {
  const first = line[from];
  const start = first >= ZERO && first <= ZERO + 9 ? from : from + 1;
  const digits = to - start;
  if (digits < 1 || digits > MAX_DIGITS || (digits > 1 && line[start] === ZERO)) return -1;
  let value = 0;
  for (let at = start; at < to; at++) {
    const digit = line[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return (start === from ? 0 : first + 1) * KEYS_PER_LETTER + value;
}

/** What the names of an STD trace stand for. The usual ones are looked up without making a string. */
export class StdNames<T> {
  private readonly known = new Map<number | string, T>();

  constructor(private readonly create: (name: string) => T) {}

  get(line: Buffer, from: number, to: number): T {
    const number = keyOf(line, from, to);
    const key = number < 0 ? line.toString('latin1', from, to) : number;
    let thing = this.known.get(key);
    if (thing === undefined)
      this.known.set(key, (thing = this.create(line.toString('utf8', from, to))));
    return thing;
  }
}
