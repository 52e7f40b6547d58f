/**
 * The nodes that a reordering runs before two accesses are next in their threads: a first part of
 * each thread, together with the source of each pinned read in it.
 */
import { exclude, type Node, type Section, type Window } from './window.js';

export class Prefix {
  /** The reads that must keep their sources. */
  readonly kept: Set<Node>;
  /** For each thread, how many of its nodes are in. */
  private readonly counts: number[];
  size = 0;

  /** It starts with the nodes before the position `from`, which run as they did. */
  private constructor(
    readonly window: Window,
    private readonly pair: readonly [Node, Node],
    readonly from: number,
    original?: Prefix,
  ) {
    this.kept = new Set(original?.kept);
    this.size = original?.size ?? 0;
    this.counts =
      original?.counts.slice() ??
      window.threads.map((nodes) =>
        from === 0 ? 0 : nodes.findLastIndex((each) => each.position < from) + 1,
      );
  }

  /** What every reordering must run first. Undefined if that includes one of the two. */
  static least(window: Window, pair: readonly [Node, Node], from = 0): Prefix | undefined {
    const prefix = new Prefix(window, pair, from);
    const previous = pair.flatMap((node) => window.previous(node) ?? []);
    return previous.every((node) => prefix.add(node)) ? prefix : undefined;
  }

  has(node: Node): boolean {
    return node.rank < this.counts[node.thread];
  }

  /** Those from `from` on, in the order of the run. */
  nodes(): Node[] {
    return this.window.nodes.filter((node) => node.position >= this.from && this.has(node));
  }

  /** For each lock, the sections that it has begun and that were not over before `from`. */
  sections(): Section[][] {
    const isLive = ({ start, end }: Section): boolean =>
      (start === null || this.has(start)) && (end === null || end.position >= this.from);
    return this.window.locks.map((sections) => sections.filter(isLive));
  }

  /**
   * A prefix that is a reordering as it stands, with each lock taken in the order of the run: a
   * sync-preserving one (Mathur, Pavlogiannis and Viswanathan). Most races need no other.
   */
  inOrder(): Prefix | undefined {
    const prefix = this.copy();
    for (let size = -1; size !== prefix.size;) {
      size = prefix.size;
      if (!prefix.sections().every((sections) => prefix.endInOrder(sections))) return undefined;
    }
    return prefix;
  }

  /** All that a reordering could have a use for, which is only to free a lock. */
  widest(maxSize: number): Prefix {
    let prefix = this.copy();
    for (let size = -1; size !== prefix.size && prefix.size <= maxSize;) {
      size = prefix.size;
      for (const sections of prefix.sections()) prefix = prefix.withEndsOf(sections);
    }
    return prefix;
  }

  /** Ends each of a lock's sections that a later one has to wait for. Returns false if one cannot end. */
  private endInOrder(sections: readonly Section[]): boolean {
    return sections.every((section, at) => {
      const isAwaited = (later: Section, to: number): boolean => to > at && exclude(section, later);
      if (!this.isOpen(section) || !sections.some(isAwaited)) return true;
      return section.end !== null && this.add(section.end);
    });
  }

  /** With the end of each of a lock's sections that keeps another out, where that end can be reached. */
  private withEndsOf(sections: readonly Section[]): Prefix {
    return sections.reduce((prefix: Prefix, section) => {
      if (section.end === null || !prefix.isOpen(section)) return prefix;
      if (!sections.some((other) => exclude(section, other))) return prefix;
      const wider = prefix.copy();
      return wider.add(section.end) ? wider : prefix;
    }, this);
  }

  private isOpen({ end }: Section): boolean {
    return end === null || !this.has(end);
  }

  private copy(): Prefix {
    return new Prefix(this.window, this.pair, this.from, this);
  }

  /** Returns false, and is of no more use, if the node needs one of the pair to have run. */
  private add(first: Node): boolean {
    const wanted = [first];
    for (let node = wanted.pop(); node !== undefined; node = wanted.pop()) {
      const { thread, rank } = node;
      if (this.pair.some((each) => each.thread === thread && each.rank <= rank)) return false;
      for (; this.counts[thread] <= rank; this.size++) {
        const next = this.window.threads[thread][this.counts[thread]++];
        if (next.isPinned) this.keep(next, wanted);
      }
    }
    return true;
  }

  private keep(first: Node, wanted: Node[]): void {
    const reads = [first];
    for (let read = reads.pop(); read !== undefined; read = reads.pop()) {
      if (read.position < this.from || this.kept.has(read)) continue;
      this.kept.add(read);
      if (read.source === null) continue;
      if (!this.has(read.source)) wanted.push(read.source);
      reads.push(...read.source.feeds);
    }
  }
}
