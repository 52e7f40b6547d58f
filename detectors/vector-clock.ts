/**
 * For each thread id, the last epoch of that thread known to have happened before.
 *
 * The first ids are a plain array, which is all that most programs need. Further ids lie in a tree
 * of immutable nodes that clocks share, so that 100,000 threads do not cost 100,000 entries each.
 */
import type { Epoch, ThreadId } from '../instrumentation/events/epochs.js';
const FANOUT_BITS = 5;
const FANOUT = 1 << FANOUT_BITS;
/** A leaf holds epochs. A tree grows taller when an id needs it to. */
type Node = readonly (Node | number | undefined)[];

function lookUp(root: Node | undefined, height: number, id: number): number {
  if (id >= FANOUT ** height) return 0;
  let node: Node | number | undefined = root;
  for (let level = height - 1; level >= 0 && node !== undefined; level--) {
    node = (node as Node)[(id >>> (FANOUT_BITS * level)) & (FANOUT - 1)];
  }
  return (node as number | undefined) ?? 0;
}

function withEntry(node: Node | undefined, height: number, id: number, epoch: Epoch): Node {
  const copy = [...(node ?? [])];
  const digit = (id >>> (FANOUT_BITS * (height - 1))) & (FANOUT - 1);
  copy[digit] =
    height === 1 ? epoch : withEntry(copy[digit] as Node | undefined, height - 1, id, epoch);
  return copy;
}

function later(ours: number | undefined, theirs: number | undefined): number | undefined {
  return ours === undefined || (theirs !== undefined && theirs > ours) ? theirs : ours;
}

/** Returns one of the two nodes if that is the result, so that sharing lasts and equality shows. */
function joined(
  ours: Node | undefined,
  theirs: Node | undefined,
  height: number,
): Node | undefined {
  if (ours === theirs || theirs === undefined) return ours;
  if (ours === undefined) return theirs;
  const result = [];
  let [isOurs, isTheirs] = [true, true];
  for (let digit = 0; digit < Math.max(ours.length, theirs.length); digit++) {
    const [a, b] = [ours[digit], theirs[digit]];
    const entry =
      height === 1 ? later(a as number, b as number) : joined(a as Node, b as Node, height - 1);
    isOurs &&= entry === a;
    isTheirs &&= entry === b;
    result.push(entry);
  }
  if (isTheirs) return theirs;
  return isOurs ? ours : result;
}

function raised(node: Node | undefined, levels: number): Node | undefined {
  return levels <= 0 || node === undefined ? node : raised([node], levels - 1);
}

export class VectorClock {
  private first: number[] = [0];
  private tree: Node | undefined = undefined;
  private height = 2;

  get(threadId: ThreadId): Epoch {
    if (threadId < this.first.length) return this.first[threadId];
    return threadId < FANOUT ? 0 : lookUp(this.tree, this.height, threadId);
  }

  set(threadId: ThreadId, epoch: Epoch): void {
    if (threadId < FANOUT) {
      this.growTo(threadId + 1);
      this.first[threadId] = epoch;
    } else if (this.get(threadId) !== epoch) {
      while (threadId >= FANOUT ** this.height) this.raiseTo(this.height + 1);
      this.tree = withEntry(this.tree, this.height, threadId, epoch);
    }
  }

  /** Becomes a clock that has no entry below its own. */
  assign(other: VectorClock): void {
    if (this.first.length < other.first.length) this.first = other.first.slice();
    else for (let id = 1; id < other.first.length; id++) this.first[id] = other.first[id];
    this.tree = other.tree;
    this.height = other.height;
  }

  /** Raises each entry to the other's. Returns true only if the two clocks are now equal. */
  join(other: VectorClock): boolean {
    const ours = this.first;
    const theirs = other.first;
    let equal = ours.length <= theirs.length;
    this.growTo(theirs.length);
    for (let id = 1; id < theirs.length; id++) {
      if (ours[id] < theirs[id]) ours[id] = theirs[id];
      else if (ours[id] > theirs[id]) equal = false;
    }
    if (this.tree === other.tree) return equal;
    this.raiseTo(other.height);
    other.raiseTo(this.height);
    this.tree = joined(this.tree, other.tree, this.height);
    return equal && this.tree === other.tree;
  }

  private growTo(length: number): void {
    while (this.first.length < length) this.first.push(0);
  }

  private raiseTo(height: number): void {
    this.tree = raised(this.tree, height - this.height);
    this.height = Math.max(height, this.height);
  }
}
