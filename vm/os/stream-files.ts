/** The open files that have no position: pipes, devices and the standard streams. */
import fs from 'node:fs';
import type { StandardInput } from '../standard-input.js';
import type { Env, Task } from '../task.js';
import { Entropy } from './entropy.js';
import { codeOf, SystemError } from './errno.js';
import { writeFully } from './host-io.js';
import { OpenFile } from './open-file.js';
import type { Host } from '../host.js';

export class StreamFile extends OpenFile {
  *read(_: Env, target: Uint8Array): Task<number> {
    return fs.readSync(this.hostDescriptor, target, 0, target.length, null);
  }

  write(bytes: Uint8Array): void {
    writeFully(this.hostDescriptor, bytes, null);
  }
}

/** Devices such as `/dev/null` accept every seek, and stay at 0. */
export class DeviceFile extends StreamFile {
  override position(): number {
    return 0;
  }

  override seek(): void {}
}

/** `/dev/random` and `/dev/urandom`. */
export class RandomDevice extends DeviceFile {
  override *read({ vm }: Env, target: Uint8Array): Task<number> {
    vm.service(Entropy).fill(target);
    return target.length;
  }
}

/** The host's descriptor stays open, since the findings are printed after the program ends. */
export class StandardOutputFile extends StreamFile {
  private isBroken = false;

  constructor(
    descriptor: number,
    private readonly host: Host,
  ) {
    super(descriptor);
  }

  override write(bytes: Uint8Array): void {
    if (this.host.captureOutput === undefined) this.writeToHost(bytes);
    else this.host.captureOutput(this.hostDescriptor, bytes);
  }

  override close(): void {}

  /** The program gets its `IOException` too, though a `PrintStream` ignores that and prints on. */
  private writeToHost(bytes: Uint8Array): void {
    try {
      super.write(bytes);
    } catch (error) {
      if (codeOf(error) === 'EPIPE' && !this.isBroken) {
        this.isBroken = true;
        this.host.outputClosed?.();
      }
      throw error;
    }
  }
}

export class StandardInputFile extends OpenFile {
  private consumed = 0;

  constructor(private readonly input: StandardInput) {
    super(0);
  }

  *read(env: Env, target: Uint8Array): Task<number> {
    const bytes = yield* this.input.read(env, target.length);
    target.set(bytes);
    this.consumed += bytes.length;
    return bytes.length;
  }

  write(): void {
    throw new SystemError('EBADF');
  }

  override available(): number {
    return this.input.available();
  }

  override position(): number {
    return this.consumed;
  }

  override close(): void {}
}
