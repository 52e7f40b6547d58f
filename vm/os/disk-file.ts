import fs from 'node:fs';
import type { Env, Task } from '../task.js';
import { SystemError } from './errno.js';
import type { FileMappings } from './file-mappings.js';
import { writeFully } from './host-io.js';
import { OpenFile } from './open-file.js';
import type { FileName } from './undo/entries.js';
import type { FileChanges } from './undo/file-changes.js';

/** Node refuses offsets that a double cannot hold, and no file reaches that far. */
const MAX_OFFSET = Number.MAX_SAFE_INTEGER;

/** A file with a position. Node has no `lseek`, so the position is kept here. */
export class DiskFile extends OpenFile {
  private offset = 0;

  constructor(
    hostDescriptor: number,
    /** The same for every descriptor of one file. */
    readonly identity: string,
    readonly name: FileName,
    private readonly appends: boolean,
    private readonly mappings: FileMappings,
    private readonly changes: FileChanges,
  ) {
    super(hostDescriptor);
  }

  *read(_: Env, target: Uint8Array): Task<number> {
    const count = this.readAt(target, this.offset);
    this.offset += count;
    return count;
  }

  write(bytes: Uint8Array): void {
    if (this.appends) this.offset = this.size();
    this.writeAt(bytes, this.offset);
    this.offset += bytes.length;
  }

  override readAt(target: Uint8Array, position: number): number {
    if (position > MAX_OFFSET) return 0;
    this.mappings.flush(this.identity, position, target.length);
    return fs.readSync(this.hostDescriptor, target, 0, target.length, position);
  }

  override writeAt(bytes: Uint8Array, position: number): void {
    if (position + bytes.length > MAX_OFFSET) throw new SystemError('EFBIG');
    const start = this.appends ? Infinity : position;
    this.changes.willWrite(this, start, start + bytes.length);
    writeFully(this.hostDescriptor, bytes, this.appends ? null : position);
    this.mappings.update(this.identity, bytes, position);
  }

  override available(): number {
    return Math.max(0, this.size() - this.offset);
  }

  override position(): number {
    return this.offset;
  }

  override seek(position: number): void {
    if (position < 0) throw new SystemError('EINVAL');
    this.offset = position;
  }

  override truncate(size: number): void {
    if (size < 0) throw new SystemError('EINVAL');
    if (size > MAX_OFFSET) throw new SystemError('EFBIG');
    this.mappings.flush(this.identity);
    this.changes.willWrite(this, size, Infinity);
    fs.ftruncateSync(this.hostDescriptor, size);
    this.mappings.truncated(this.identity, size);
  }

  override sync(): void {
    this.mappings.flush(this.identity);
    super.sync();
  }

  override close(): void {
    this.mappings.closeWhenUnmapped(this.hostDescriptor);
  }
}
