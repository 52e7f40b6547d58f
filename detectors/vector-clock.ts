/** For each thread id, the last epoch of that thread known to have happened before. */
export class VectorClock {
  private readonly epochs: number[] = [0];

  get(threadId: number): number {
    return threadId < this.epochs.length ? this.epochs[threadId] : 0;
  }

  set(threadId: number, epoch: number): void {
    this.growTo(threadId + 1);
    this.epochs[threadId] = epoch;
  }

  /** Raises each entry to the other's. Returns whether the two clocks are now equal. */
  join(other: VectorClock): boolean {
    const ours = this.epochs;
    const theirs = other.epochs;
    let equal = ours.length <= theirs.length;
    this.growTo(theirs.length);
    for (let id = 1; id < theirs.length; id++) {
      if (ours[id] < theirs[id]) ours[id] = theirs[id];
      else if (ours[id] > theirs[id]) equal = false;
    }
    return equal;
  }

  private growTo(length: number): void {
    while (this.epochs.length < length) this.epochs.push(0);
  }
}
