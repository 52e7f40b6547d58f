/**
 * For each thread id, the last epoch of that thread known to have happened before.
 *
 * The first ids are a plain array, which is all that most programs need. Further ids lie in a tree
 * of immutable nodes that clocks share, so that 100,000 threads do not cost 100,000 entries each.
 */
import type { Epoch, ThreadId } from '../instrumentation/events/epochs.js';
const FANOUT_BITS = 5;
const FANOUT = 1 << FANOUT_BITS;
/** How many ids a tree of each height holds. */
const CAPACITIES = Array.from({ length: 8 }, (_, height) => FANOUT ** height);

let nodeCount = 0;

/** A leaf holds epochs, and any other node holds nodes. A tree grows taller when an id needs it to. */
class Node {
  readonly serial = ++nodeCount;
  /** The serial of the last other node that was found to have no entry above this one's. */
  covers = 0;

  constructor(
    readonly epochs: readonly Epoch[],
    readonly children: readonly (Node | null)[],
  ) {}
}

const NO_EPOCHS: readonly Epoch[] = Array.from({ length: FANOUT }, () => 0);
const NO_CHILDREN: readonly (Node | null)[] = Array.from({ length: FANOUT }, () => null);

function digitOf(id: number, height: number): number {
  return (id >>> (FANOUT_BITS * (height - 1))) & (FANOUT - 1);
}

function lookUp(root: Node | null, height: number, id: number): Epoch {
  if (id >= CAPACITIES[height]) return 0;
  let node = root;
  for (let level = height; level > 1 && node !== null; level--)
    node = node.children[digitOf(id, level)];
  return node === null ? 0 : node.epochs[digitOf(id, 1)];
}

function withEntry(node: Node | null, height: number, id: number, epoch: Epoch): Node {
  const digit = digitOf(id, height);
  if (height === 1) return new Node((node?.epochs ?? NO_EPOCHS).with(digit, epoch), NO_CHILDREN);
  const children = (node?.children ?? NO_CHILDREN).slice();
  children[digit] = withEntry(children[digit], height - 1, id, epoch);
  return new Node(NO_EPOCHS, children);
}

function joinedLeaves(ours: Node, theirs: Node): Node {
  const { epochs: a } = ours;
  const { epochs: b } = theirs;
  let isOurs = true;
  let isTheirs = true;
  for (let digit = 0; digit < FANOUT; digit++) {
    if (a[digit] < b[digit]) isOurs = false;
    else if (a[digit] > b[digit]) isTheirs = false;
  }
  if (isTheirs || isOurs) return isTheirs ? theirs : ours;
  const epochs = a.slice();
  for (let digit = 0; digit < FANOUT; digit++) if (a[digit] < b[digit]) epochs[digit] = b[digit];
  return new Node(epochs, NO_CHILDREN);
}

function joinedBranches(ours: Node, theirs: Node, height: number): Node {
  let children: (Node | null)[] | null = null;
  let isTheirs = true;
  for (let digit = 0; digit < FANOUT; digit++) {
    const child = joined(ours.children[digit], theirs.children[digit], height - 1);
    if (child !== theirs.children[digit]) isTheirs = false;
    if (child !== ours.children[digit]) (children ??= ours.children.slice())[digit] = child;
  }
  if (isTheirs) return theirs;
  return children === null ? ours : new Node(NO_EPOCHS, children);
}

/** Returns one of the two nodes if that is the result, so that sharing lasts and equality shows. */
function joined(ours: Node | null, theirs: Node | null, height: number): Node | null {
  if (ours === theirs || theirs === null) return ours;
  if (ours === null || theirs.covers === ours.serial) return theirs;
  if (ours.covers === theirs.serial) return ours;
  const result = height === 1 ? joinedLeaves(ours, theirs) : joinedBranches(ours, theirs, height);
  result.covers = result === theirs ? ours.serial : theirs.serial;
  return result;
}

function raised(node: Node | null, levels: number): Node | null {
  if (levels <= 0 || node === null) return node;
  return raised(new Node(NO_EPOCHS, NO_CHILDREN.with(0, node)), levels - 1);
}

export class VectorClock {
  constructor(
    private first: Epoch[] = [0],
    private tree: Node | null = null,
    private height = 2,
  ) {}

  copy(): VectorClock {
    return new VectorClock(this.first.slice(), this.tree, this.height);
  }

  get(threadId: ThreadId): Epoch {
    if (threadId < this.first.length) return this.first[threadId];
    return threadId < FANOUT ? 0 : lookUp(this.tree, this.height, threadId);
  }

  set(threadId: ThreadId, epoch: Epoch): void {
    if (threadId < FANOUT) {
      this.growTo(threadId + 1);
      this.first[threadId] = epoch;
    } else if (this.get(threadId) !== epoch) {
      while (threadId >= CAPACITIES[this.height]) this.raiseTo(this.height + 1);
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
