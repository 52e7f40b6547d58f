import fs from 'node:fs';
import type { Env, Task } from '../task.js';
import { SystemError } from './errno.js';

/**
 * What a descriptor refers to. Each method fails as its system call does, and the defaults are
 * those of something that has no position, such as a pipe.
 */
export abstract class OpenFile {
  constructor(readonly hostDescriptor: number) {}

  /** Returns how many bytes were read, which is 0 at the end. */
  abstract read(env: Env, target: Uint8Array): Task<number>;

  /** Writes all of the bytes. */
  abstract write(bytes: Uint8Array): void;

  /** Writes as `write(2)` does, and returns how many bytes were taken. Only a channel waits. */
  *send(_env: Env, bytes: Uint8Array): Task<number> {
    this.write(bytes);
    return bytes.length;
  }

  /** How many bytes can be read without waiting, as far as is known. */
  available(): number {
    return 0;
  }

  readAt(_target: Uint8Array, _position: number): number {
    throw new SystemError('ESPIPE');
  }

  writeAt(_bytes: Uint8Array, _position: number): void {
    throw new SystemError('ESPIPE');
  }

  position(): number {
    throw new SystemError('ESPIPE');
  }

  seek(_position: number): void {
    throw new SystemError('ESPIPE');
  }

  truncate(_size: number): void {
    throw new SystemError('EINVAL');
  }

  size(): number {
    return fs.fstatSync(this.hostDescriptor).size;
  }

  sync(): void {
    fs.fsyncSync(this.hostDescriptor);
  }

  close(): void {
    fs.closeSync(this.hostDescriptor);
  }
}
