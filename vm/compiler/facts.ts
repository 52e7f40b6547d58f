/** What is known of an object's shadow since the thread's last release or switch. */
export interface CheckedFields {
  /** The mode in which the checks were made, or null for an object that has had none. */
  readonly mode: string | null;
  /** A variable or literal with bits of its `FieldCells.seen`, or null if none was loaded. */
  readonly seen: string | null;
  /** The bits that this code's own checks have set. */
  readonly bits: number;
}

function keepCommon<T>(ours: Set<T>, theirs: ReadonlySet<T>): void {
  for (const each of ours) {
    if (!theirs.has(each)) ours.delete(each);
  }
}

/** What holds on every path to the point that is being written, so that it need not be tested again. */
export class Facts {
  constructor(
    readonly nonNull = new Set<string>(),
    /** Pairs of an array and an index into it, with a space between. */
    readonly inBounds = new Set<string>(),
    readonly checked = new Map<string, CheckedFields>(),
    /** The pcs of the array accesses that this iteration of a steady loop has passed. */
    readonly passed = new Set<number>(),
  ) {}

  copy(): Facts {
    const { nonNull, inBounds, checked, passed } = this;
    return new Facts(new Set(nonNull), new Set(inBounds), new Map(checked), new Set(passed));
  }

  /** What holds on each of one or more paths. */
  static common(paths: readonly Facts[]): Facts {
    const facts = paths[0].copy();
    for (const other of paths.slice(1)) facts.meet(other);
    return facts;
  }

  /** The variable `name` gets the value of `source`, which may be any expression. */
  assign(name: string, source: string): void {
    const [isNonNull, checked] = [this.nonNull.has(source), this.checked.get(source)];
    this.retain((each) => each !== name);
    if (isNonNull) this.nonNull.add(name);
    if (checked !== undefined) this.checked.set(name, checked);
  }

  /** Forgets all but what concerns the chosen variables. */
  retain(isKept: (name: string) => boolean): this {
    for (const name of this.nonNull) if (!isKept(name)) this.nonNull.delete(name);
    for (const name of this.checked.keys()) if (!isKept(name)) this.checked.delete(name);
    for (const pair of this.inBounds)
      if (!pair.split(' ').every(isKept)) this.inBounds.delete(pair);
    return this;
  }

  /** The thread's epoch may have changed. */
  endSpan(): this {
    this.checked.clear();
    return this;
  }

  private meet(other: Facts): void {
    keepCommon(this.nonNull, other.nonNull);
    keepCommon(this.inBounds, other.inBounds);
    keepCommon(this.passed, other.passed);
    for (const [name, { mode, seen, bits }] of this.checked) {
      const theirs = other.checked.get(name);
      if (theirs?.mode !== mode) this.checked.delete(name);
      else
        this.checked.set(name, {
          mode,
          seen: seen === theirs.seen ? seen : null,
          bits: bits & theirs.bits,
        });
    }
  }
}
