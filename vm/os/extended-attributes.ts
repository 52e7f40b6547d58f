import fs from 'node:fs';
import type { Vm } from '../vm.js';
import { SystemError } from './errno.js';

/** The birth tells a file from a deleted one that had the same inode. */
function identityOf(hostDescriptor: number): string {
  const { dev, ino, birthtimeNs } = fs.fstatSync(hostDescriptor, { bigint: true });
  return `${dev}:${ino}:${birthtimeNs}`;
}

/** Node cannot reach those on the disk, so the program sees the ones that it has set in this run. */
export class ExtendedAttributes {
  private readonly byFile = new Map<string, Map<string, Buffer>>();

  constructor(private readonly vm: Vm) {}

  names(hostDescriptor: number): string[] {
    return [...(this.valuesOf(hostDescriptor)?.keys() ?? [])];
  }

  get(hostDescriptor: number, name: string): Buffer {
    const value = this.valuesOf(hostDescriptor)?.get(name);
    if (value === undefined) throw new SystemError('ENODATA');
    return value;
  }

  set(hostDescriptor: number, name: string, value: Buffer): void {
    if (this.byFile.size === 0)
      this.vm.host.warn(
        'the program sets extended attributes of a file, which last only for this run',
      );
    const values = this.valuesOf(hostDescriptor) ?? new Map<string, Buffer>();
    this.byFile.set(identityOf(hostDescriptor), values.set(name, value));
  }

  remove(hostDescriptor: number, name: string): void {
    if (!this.valuesOf(hostDescriptor)?.delete(name)) throw new SystemError('ENODATA');
  }

  private valuesOf(hostDescriptor: number): Map<string, Buffer> | undefined {
    return this.byFile.get(identityOf(hostDescriptor));
  }
}
