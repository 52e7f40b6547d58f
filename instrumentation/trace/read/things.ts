/** The things that a trace has defined, by number. Each is forgotten after the last block that names it. */
import type { BlockReader } from './block-reader.js';
import { Malformed, MAX_LIST } from '../format.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- stands for any constructor
type Kind<T> = new (...parameters: any[]) => T;

export class Things {
  private readonly all: unknown[] = [undefined];
  /** By block: the numbers of the things that it is the last to name. */
  private readonly dying = new Map<number, number[]>();
  private block = 0;

  /** `lifetimes` reads ahead, at the end of the file. A cut trace has none, and nothing is forgotten. */
  constructor(
    private readonly records: BlockReader,
    private lifetimes: BlockReader | null,
  ) {}

  get nextNumber(): number {
    return this.all.length;
  }

  add(thing: unknown): void {
    const lastBlock = this.nextLifetime();
    if (lastBlock !== undefined) {
      const dying = this.dying.get(lastBlock) ?? [];
      if (dying.push(this.all.length) === 1) this.dying.set(lastBlock, dying);
    }
    this.all.push(thing);
  }

  endBlock(): void {
    for (const number of this.dying.get(this.block) ?? []) this.all[number] = undefined;
    this.dying.delete(this.block++);
  }

  /** Unchecked, for the caller that tests the kind itself. */
  peek(number: number): unknown {
    return this.all[number];
  }

  at<T>(number: number, kind: Kind<T>): T {
    const thing = this.all[number];
    if (thing instanceof kind) return thing;
    throw new Malformed(`a record names number ${number}, which is undefined or of another kind`);
  }

  read<T>(kind: Kind<T>): T {
    return this.at(this.records.number(), kind);
  }

  readOptional<T>(kind: Kind<T>): T | null {
    const number = this.records.number();
    return number === 0 ? null : this.at(number, kind);
  }

  readList<T>(kind: Kind<T>, maxLength = MAX_LIST): T[] {
    return Array.from({ length: this.records.below(maxLength + 1) }, () => this.read(kind));
  }

  private nextLifetime(): number | undefined {
    const { lifetimes } = this;
    try {
      if (lifetimes !== null && (lifetimes.hasMore || lifetimes.nextBlock()))
        return lifetimes.number();
    } catch (error) {
      // Lifetimes only save memory. Damage before them is reported when the records come to it.
      if (!(error instanceof Malformed)) throw error;
    }
    this.lifetimes = null;
    return undefined;
  }
}
