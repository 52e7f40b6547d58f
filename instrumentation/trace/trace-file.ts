/** Synchronous access to a trace's file, whose failures are each one line for the user. */
import fs from 'node:fs';
import path from 'node:path';
import { systemReason } from '../system-reason.js';
import { TraceError } from './format.js';

function attempt<T>(verb: string, file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new TraceError(`cannot ${verb} the trace ${file}: ${systemReason(error)}`);
  }
}

export class InputFile {
  private readonly descriptor: number;

  constructor(readonly name: string) {
    if (!attempt('read', name, () => fs.statSync(name).isFile())) {
      throw new TraceError(`cannot read the trace ${name}: it is not a regular file`);
    }
    this.descriptor = attempt('read', name, () => fs.openSync(name, 'r'));
  }

  /** Shorter than `length` only at the end of the file. */
  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    const count = attempt('read', this.name, () => {
      return fs.readSync(this.descriptor, bytes, 0, length, position);
    });
    return bytes.subarray(0, count);
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}

/**
 * An older trace stays whole until `begin`, since a program that cannot start has none to put in its
 * place. A failed write is kept for `close`, so that the run goes on and its findings are not lost.
 */
export class OutputFile {
  private readonly descriptor: number;
  private readonly isNew: boolean;
  /** Null from `begin` on. */
  private heldBack: (Uint8Array | string)[] | null = [];
  private failure: unknown;
  private isOpen = true;

  constructor(private readonly name: string) {
    this.isNew = !fs.existsSync(name);
    this.descriptor = attempt('write', name, () => {
      fs.mkdirSync(path.dirname(name), { recursive: true });
      return fs.openSync(name, 'a');
    });
  }

  begin(): void {
    const { heldBack, descriptor } = this;
    if (heldBack === null) return;
    this.heldBack = null;
    if (fs.fstatSync(descriptor).isFile()) this.keepingFailure(() => fs.ftruncateSync(descriptor));
    for (const data of heldBack) this.write(data);
  }

  write(data: Uint8Array | string): void {
    if (this.heldBack !== null) this.heldBack.push(data);
    else this.keepingFailure(() => fs.writeFileSync(this.descriptor, data));
  }

  close(): void {
    this.isOpen = false;
    attempt('write', this.name, () => {
      fs.closeSync(this.descriptor);
      if (this.isNew && this.heldBack !== null) fs.rmSync(this.name);
      if (this.failure !== undefined) throw this.failure;
    });
  }

  private keepingFailure(action: () => void): void {
    try {
      if (this.failure === undefined && this.isOpen) action();
    } catch (error) {
      this.failure = error;
    }
  }
}
