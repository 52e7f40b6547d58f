/** What a file held before a schedule first wrote to it. Only the pages that were overwritten are kept. */
import fs from 'node:fs';
import { attempt } from '../errno.js';
import { readFully, writeFully } from '../host-io.js';
import { EXACT, type FileName, identityOf, type Status, timesOf } from './entries.js';

const PAGE_BYTES = 1 << 14;

export class OriginalContent {
  private readonly pages = new Map<number, Buffer>();
  private readonly size: number;
  private isOpen = true;

  private constructor(
    /** The program's own may be only for writing or appending, and may be closed before the undoing. */
    private readonly descriptor: number,
    private readonly status: Status,
  ) {
    this.size = Number(status.size);
  }

  /** Opens the file by the first of the names that still leads to it. */
  static of(identity: string, names: readonly FileName[]): OriginalContent | undefined {
    for (const name of names) {
      const found = attempt(() => fs.statSync(name, EXACT));
      if (found === undefined || identityOf(found) !== identity) continue;
      const descriptor = attempt(() => fs.openSync(name, 'r+'));
      if (descriptor !== undefined) return new OriginalContent(descriptor, found);
    }
    return undefined;
  }

  /** Returns how many more bytes it keeps, or `Infinity`, and keeps none, if those are more than `room`. */
  save(from: number, to: number, room: number): number {
    const starts: number[] = [];
    const end = this.isOpen ? Math.min(to, this.size) : 0;
    for (let start = from - (from % PAGE_BYTES); from < end && start < end; start += PAGE_BYTES) {
      if (!this.pages.has(start) && starts.push(start) * PAGE_BYTES > room) return Infinity;
    }
    for (const start of starts) {
      const page = Buffer.alloc(Math.min(PAGE_BYTES, this.size - start));
      readFully(this.descriptor, page, start);
      this.pages.set(start, page);
    }
    return starts.length * PAGE_BYTES;
  }

  /** Does nothing the second time, or after `abandon`. */
  restore(): void {
    if (!this.isOpen) return;
    try {
      for (const [start, page] of this.pages) writeFully(this.descriptor, page, start);
      fs.ftruncateSync(this.descriptor, this.size);
      // Only its owner may set a file's times.
      attempt(() => fs.futimesSync(this.descriptor, ...timesOf(this.status)));
    } finally {
      this.abandon();
    }
  }

  /** The file stays as the program leaves it, which is better than half restored. */
  abandon(): void {
    if (this.isOpen) fs.closeSync(this.descriptor);
    this.isOpen = false;
  }
}
