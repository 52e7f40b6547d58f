/** A stretch of a run, whose steps may be reordered while all before it stays as it was. */
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { VectorClock } from '../vector-clock.js';
import type { Action, Looseness, Step, Target } from './step.js';

/** How many of a thread's latest loose reads a write may take its value from. */
const MAX_FEEDS = 4;
const NO_NODES: readonly Node[] = [];

const READS = new Set<Action>(['read', 'load', 'update', 'post']);
const LOCKING = new Set<Action>(['lock', 'unlock', 'share', 'unshare']);
const WRITES = new Set<Action>(['write', 'store', 'update', 'post']);

export class Node {
  /** The write whose value it reads. Null if that was written before the window. */
  source: Node | null = null;
  /** Whether it is a read that must keep its source, for its thread to go on as it did. */
  isPinned = false;
  /** The loose reads that a write's value may come from. They are pinned if a read of it is. */
  feeds = NO_NODES;

  constructor(
    readonly step: Step,
    /** In `Window.nodes`. */
    readonly position: number,
    /** In `Window.threads`, and in that thread. */
    readonly thread: number,
    readonly rank: number,
    /** For each other thread, how many of its nodes come first in every reordering that has this. */
    public clock: VectorClock,
  ) {}

  /** Whether each reordering that has this node has `other` no later. */
  follows(other: Node): boolean {
    if (other.thread === this.thread) return other.rank <= this.rank;
    return other.rank < this.clock.get(other.thread + 1);
  }
}

/** A thread's hold on a lock. Either end may lie outside the window. */
export interface Section {
  readonly thread: number;
  readonly isShared: boolean;
  readonly start: Node | null;
  end: Node | null;
}

export function exclude(a: Section, b: Section): boolean {
  return a.thread !== b.thread && !(a.isShared && b.isShared);
}

class Use {
  readonly writes: Node[] = [];
  /** In the order in which they start. */
  readonly sections: Section[] = [];
}

export class Window {
  readonly nodes: Node[] = [];
  readonly threads: Node[][] = [];
  /** The sections of each lock. */
  readonly locks: (readonly Section[])[];
  /** The position of the first node that the previous window did not have. */
  readonly firstNew: number;
  private readonly uses = new Map<Target, Use>();
  private readonly threadIndexes = new Map<ThreadRecord, number>();
  private readonly looseReads: Node[][] = [];

  /** The previous window had the `repeated` steps too. */
  constructor(
    [repeated, fresh]: readonly (readonly Step[])[],
    private readonly isLoose: Looseness,
  ) {
    for (const step of repeated) this.add(step);
    this.firstNew = this.nodes.length;
    for (const step of fresh) this.add(step);
    this.locks = [...this.uses.values()]
      .map(({ sections }) => sections)
      .filter((each) => each.length > 0);
  }

  previous({ thread, rank }: Node): Node | undefined {
    return rank === 0 ? undefined : this.threads[thread][rank - 1];
  }

  writesOf(node: Node): readonly Node[] {
    return (this.uses.get(node.step.target) as Use).writes;
  }

  private add(step: Step): void {
    let use = this.uses.get(step.target);
    if (use === undefined) this.uses.set(step.target, (use = new Use()));
    const thread = this.indexOf(step.thread);
    const own = this.threads[thread];
    const clock = own.at(-1)?.clock ?? new VectorClock();
    const node = new Node(step, this.nodes.length, thread, own.length, clock);
    this.nodes.push(node);
    own.push(node);
    if (READS.has(step.action)) this.addRead(node, use.writes.at(-1) ?? null);
    if (WRITES.has(step.action)) this.addWrite(node, use);
    if (LOCKING.has(step.action)) addToSections(node, use.sections);
  }

  private addRead(node: Node, source: Node | null): void {
    node.source = source;
    node.isPinned = !this.isLoose(node.step);
    if (!node.isPinned) {
      const loose = this.looseReads[node.thread];
      if (loose.push(node) > MAX_FEEDS) loose.shift();
    } else if (source !== null && !node.follows(source)) {
      const clock = new VectorClock();
      clock.assign(node.clock);
      clock.join(source.clock);
      clock.set(source.thread + 1, source.rank + 1);
      node.clock = clock;
    }
  }

  /** A value is taken to stay within the call that read it. */
  private addWrite(node: Node, use: Use): void {
    const call = node.step.access?.place.parent;
    const loose = this.looseReads[node.thread];
    use.writes.push(node);
    if (loose.length === 0) return;
    node.feeds = loose.filter((read) =>
      call ? read.step.access?.place.parent === call : read === node,
    );
  }

  private indexOf(thread: ThreadRecord): number {
    let index = this.threadIndexes.get(thread);
    if (index === undefined) {
      this.threadIndexes.set(thread, (index = this.threads.push([]) - 1));
      this.looseReads.push([]);
    }
    return index;
  }
}

function addToSections(node: Node, sections: Section[]): void {
  const { thread } = node;
  const { action } = node.step;
  const isShared = action === 'share' || action === 'unshare';
  if (action === 'lock' || action === 'share')
    return void sections.push({ thread, isShared, start: node, end: null });
  const open = sections.findLast(
    (each) => each.thread === thread && each.isShared === isShared && each.end === null,
  );
  if (open === undefined) sections.unshift({ thread, isShared, start: null, end: node });
  else open.end = node;
}
