/** A small seeded generator (a 32-bit counter through MurmurHash3's finalizer). */
export class Random {
  private state: number;

  /** Each `stream` of one seed gives an unrelated sequence. */
  constructor(seed: number, stream: number) {
    this.state = mix(mix(seed | 0) + stream);
  }

  nextInt32(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return mix(this.state);
  }

  /** From 0 up to, but not including, `bound`. */
  below(bound: number): number {
    return (((this.nextInt32() >>> 0) / 2 ** 32) * bound) | 0;
  }
}

/** Separate, so that one more identity hash does not change the schedule. */
export enum RandomStream {
  Schedule = 1,
  IdentityHashes,
  Clock,
  Entropy,
  Ports,
  /** The first of a stream for each schedule of a search. */
  Search,
}

export function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
