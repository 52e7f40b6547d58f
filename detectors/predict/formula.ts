/**
 * The constraints of RDIT (Rajagopalan, "Efficient and precise race detection", 4.4.4), in SMT-LIB.
 * Each node has an integer for its place in the order. The race is at 0, so a node is in the
 * reordering if its integer is negative. Fork, join, wait and notify are loads and stores here.
 */
import type { Prefix } from './prefix.js';
import { exclude, type Node, type Section } from './window.js';

/** Z3 takes about a second to read this many. */
const MAX_CLAUSES = 50_000;

const order = (node: Node): string => `o${node.position}`;
const keeps = (read: Node): string => `k${read.position}`;
const before = (a: Node, b: Node): string => `(< ${order(a)} ${order(b)})`;
const runs = (node: Node): string => `(< ${order(node)} 0)`;

export class Formula {
  readonly nodes: readonly Node[];
  private readonly clauses: string[] = [];

  /** A solution runs all of `least`, and any of `widest`. */
  constructor(
    private readonly least: Prefix,
    private readonly widest: Prefix,
  ) {
    this.nodes = widest.nodes();
    for (const node of this.nodes) {
      const previous = widest.window.previous(node);
      if (this.has(previous)) this.either(before(previous, node));
      if (least.has(node)) this.either(runs(node));
    }
    for (const sections of widest.sections()) this.addLocking(sections);
    for (const read of widest.kept) this.addReadConsistency(read);
  }

  get isTooLarge(): boolean {
    return this.clauses.length > MAX_CLAUSES;
  }

  text(): string {
    return [
      ...this.nodes.map((node) => `(declare-const ${order(node)} Int)`),
      ...[...this.widest.kept].map((read) => `(declare-const ${keeps(read)} Bool)`),
      ...this.clauses,
    ].join('\n');
  }

  unknowns(): string[] {
    return this.nodes.map(order);
  }

  private has(node: Node | null | undefined): node is Node {
    return node != null && node.position >= this.widest.from && this.widest.has(node);
  }

  private either(...choices: string[]): void {
    if (!this.isTooLarge) this.clauses.push(`(assert (or false ${choices.join(' ')}))`);
  }

  /** Of two sections that both begin, one ends before the other begins. */
  private addLocking(sections: readonly Section[]): void {
    sections.forEach((second, at) => {
      for (const first of this.isTooLarge ? [] : sections.slice(0, at)) {
        if (!exclude(first, second) || (first.end && second.start?.follows(first.end))) continue;
        this.either(...this.waysToFollow(first, second), ...this.waysToFollow(second, first));
      }
    });
  }

  private waysToFollow({ end }: Section, { start }: Section): string[] {
    if (!this.has(start)) return [];
    return [...this.unless(start), ...(this.has(end) ? [before(end, start)] : [])];
  }

  /** A choice for a clause that binds only if the node runs. */
  private unless(node: Node): string[] {
    return this.least.has(node) ? [] : [`(not ${runs(node)})`];
  }

  /** A read follows its source, with no other write between. */
  private addReadConsistency(read: Node): void {
    const { source } = read;
    const isFree = `(not ${keeps(read)})`;
    if (read.isPinned) this.either(...this.unless(read), keeps(read));
    if (this.has(source)) {
      this.either(isFree, before(source, read));
      for (const feed of source.feeds) if (this.has(feed)) this.either(isFree, keeps(feed));
    }
    for (const write of this.isTooLarge ? [] : this.widest.window.writesOf(read)) {
      if (!this.has(write) || write.follows(read) || source?.follows(write)) continue;
      this.either(
        isFree,
        before(read, write),
        ...(this.has(source) ? [before(write, source)] : []),
      );
    }
  }
}
