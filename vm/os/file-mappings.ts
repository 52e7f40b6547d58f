/**
 * Memory-mapped files. Node has no `mmap`, so a mapping is a copy of the file's bytes. It is kept
 * in step with this program's reads and writes of the file, but not with other processes'.
 */
import fs from 'node:fs';
import type { Place } from '../../instrumentation/events/place.js';
import { type OffHeapBlock, OffHeapChecks } from '../heap/off-heap-checks.js';
import { highWord, toBigInt } from '../heap/values.js';
import { Unsupported } from '../java-error.js';
import type { Vm } from '../vm.js';
import { readFully, writeFully } from './host-io.js';
import { FileChanges, type OpenedFile } from './undo/file-changes.js';

export const PAGE_BYTES = 4096;

export type MapMode = 'read' | 'shared' | 'private';

/** A range of a file in memory. Mappings that lie within one region share its bytes. */
interface Region {
  readonly identity: string;
  readonly start: number;
  readonly bytes: Buffer;
  /** It is checked once it is writable. */
  readonly block: OffHeapBlock;
  /** Present once the region is writable: where changes go, and what the file is known to hold. */
  writer?: OpenedFile & { readonly stored: Buffer };
  users: number;
}

function endOf({ start, bytes }: Region): number {
  return start + bytes.length;
}

type Range = readonly [from: number, to: number];

function* changedPages(bytes: Buffer, stored: Buffer, [from, to]: Range): Generator<Range> {
  for (let page = from; page < to; page += PAGE_BYTES) {
    const end = Math.min(to, page + PAGE_BYTES);
    if (bytes.compare(stored, page, end, page, end) !== 0) yield [page, end];
  }
}

function* changedRuns(bytes: Buffer, stored: Buffer, range: Range): Generator<Range> {
  for (const [page, end] of changedPages(bytes, stored, range)) {
    for (let at = page; at < end; at++) {
      const first = at;
      while (at < end && bytes[at] !== stored[at]) at++;
      if (at > first) yield [first, at];
    }
  }
}

export class FileMappings {
  private readonly regions = new Set<Region>();
  private readonly regionsByAddress = new Map<bigint, Region>();
  /** Host descriptors that the program has closed, and that a region still writes to. */
  private readonly lingering = new Set<number>();
  /** Those of them that a search's checkpoint needs. */
  kept: readonly number[] = [];

  constructor(private readonly vm: Vm) {}

  map(file: OpenedFile, mode: MapMode, start: number, length: number, place: Place): bigint {
    this.flush(file.identity, start, length);
    const checks = this.vm.service(OffHeapChecks);
    if (mode === 'private') {
      const address = this.vm.memory.register(this.copyOf(file, start, length));
      checks.mapped(address, checks.newBlock(place, length, true), 0);
      return address;
    }
    const region = this.regionFor(file, start, length, place);
    if (mode === 'shared') {
      this.vm.service(FileChanges).willWrite(file, start, start);
      region.block.isChecked = true;
      const { hostDescriptor, identity, name } = file;
      region.writer ??= { hostDescriptor, identity, name, stored: Buffer.from(region.bytes) };
    }
    const offset = start - region.start;
    const address = this.vm.memory.register(region.bytes.subarray(offset, offset + length));
    checks.mapped(address, region.block, offset);
    region.users++;
    this.regionsByAddress.set(address, region);
    return address;
  }

  unmap(address: bigint): void {
    const region = this.regionsByAddress.get(address);
    this.regionsByAddress.delete(address);
    this.vm.memory.free(address);
    this.vm.service(OffHeapChecks).unmapped(address);
    if (region === undefined || --region.users > 0) return;
    this.store(region, 0, region.bytes.length);
    this.regions.delete(region);
    const descriptor = region.writer?.hostDescriptor;
    if (descriptor !== undefined && this.lingering.delete(descriptor))
      this.closeWhenUnmapped(descriptor);
  }

  /** Brings a range of a file up to date with what was stored in its mappings. */
  flush(identity: string, start = 0, length = Infinity): void {
    for (const region of this.overlapping(identity, start, length)) {
      const from = Math.max(0, start - region.start);
      this.store(region, from, Math.min(start + length, endOf(region)) - region.start);
    }
  }

  /** Writes the mapping in which an address lies to the disk. */
  force(address: bigint): void {
    const region = this.regionsByAddress.get(toBigInt(0, highWord(address)));
    if (region?.writer === undefined) return;
    this.store(region, 0, region.bytes.length);
    fs.fdatasyncSync(region.writer.hostDescriptor);
  }

  flushAll(): void {
    for (const region of this.regions) this.store(region, 0, region.bytes.length);
  }

  keepLingering(): void {
    this.kept = [...this.lingering];
  }

  /** The files that are mapped for writing. */
  get identities(): string[] {
    return [...this.regions].flatMap(({ writer }) => writer?.identity ?? []);
  }

  /** A search is about to forget the mappings. */
  closeLingering(): void {
    for (const descriptor of this.lingering) this.close(descriptor);
    this.lingering.clear();
  }

  /** Shows the mappings what was written to the file. */
  update(identity: string, bytes: Uint8Array, start: number): void {
    for (const region of this.overlapping(identity, start, bytes.length)) {
      const inside = bytes.subarray(Math.max(0, region.start - start), endOf(region) - start);
      const at = Math.max(0, start - region.start);
      region.bytes.set(inside, at);
      region.writer?.stored.set(inside, at);
    }
  }

  truncated(identity: string, size: number): void {
    for (const region of this.overlapping(identity, size, Infinity)) {
      const from = Math.max(0, size - region.start);
      region.bytes.fill(0, from);
      region.writer?.stored.fill(0, from);
    }
  }

  /** A mapping outlives the descriptor that it was made from. */
  closeWhenUnmapped(hostDescriptor: number): void {
    const isUsed = [...this.regions].some(
      ({ writer }) => writer?.hostDescriptor === hostDescriptor,
    );
    if (isUsed) this.lingering.add(hostDescriptor);
    else this.close(hostDescriptor);
  }

  private close(hostDescriptor: number): void {
    if (!this.kept.includes(hostDescriptor)) fs.closeSync(hostDescriptor);
  }

  /** Where regions overlap, a whole page would overwrite what the other one changed. */
  private store(region: Region, from: number, to: number): void {
    const { identity, start, bytes, writer } = region;
    if (writer === undefined) return;
    const overlaps = this.overlapping(identity, start, bytes.length).length > 1;
    const changes = overlaps ? changedRuns : changedPages;
    for (const [first, changedEnd] of changes(bytes, writer.stored, [from, to])) {
      // What is stored past the end of a file that has been cut short is lost.
      const end = Math.min(changedEnd, fs.fstatSync(writer.hostDescriptor).size - start);
      if (end <= first) return;
      this.vm.service(FileChanges).willWrite(writer, start + first, start + end);
      writeFully(writer.hostDescriptor, bytes.subarray(first, end), start + first);
      this.update(identity, bytes.subarray(first, end), start + first);
    }
  }

  private overlapping(identity: string, start: number, length: number): Region[] {
    return [...this.regions].filter(
      (each) => each.identity === identity && each.start < start + length && start < endOf(each),
    );
  }

  private regionFor(file: OpenedFile, start: number, length: number, place: Place): Region {
    const enclosing = this.overlapping(file.identity, start, length).find(
      (each) => each.start <= start && start + length <= endOf(each),
    );
    if (enclosing !== undefined) return enclosing;
    const region = {
      identity: file.identity,
      start,
      bytes: this.copyOf(file, start, length),
      block: this.vm.service(OffHeapChecks).newBlock(place, length, false),
      users: 0,
    };
    this.regions.add(region);
    return region;
  }

  private copyOf(file: OpenedFile, start: number, length: number): Buffer {
    if (length >= 2 ** 32) throw new Unsupported('the program maps 4 GB or more of a file at once');
    const bytes = Buffer.alloc(length);
    readFully(file.hostDescriptor, bytes, start);
    return bytes;
  }
}
