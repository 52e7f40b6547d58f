/** A `Set` of V8's holds 2^24 members at most. */
const PART_SIZE = 2 ** 23;

/** A set that only grows, to any size. */
export class LargeSet<T> {
  size = 0;
  private readonly parts = [new Set<T>()];

  constructor(private readonly partSize = PART_SIZE) {}

  has(member: T): boolean {
    for (const part of this.parts) if (part.has(member)) return true;
    return false;
  }

  /** It must not be a member yet. */
  add(member: T): void {
    this.parts[this.parts.length - 1].add(member);
    if (++this.size % this.partSize === 0) this.parts.push(new Set());
  }
}
