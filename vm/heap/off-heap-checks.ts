/**
 * Gives memory outside the heap its variables. A block that the program allocates or maps is checked
 * byte by byte, whichever buffer, slice or address an access comes through. Addresses are never
 * reused, so a new block has no past.
 */
import { entryOf } from '../../instrumentation/entry-of.js';
import { Edition } from '../../instrumentation/events/edition.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Place } from '../../instrumentation/events/place.js';
import { adopt } from '../../instrumentation/policy/ownership.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Env } from '../task.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import { HeapObject, type ObjectHeader } from './heap-object.js';
import { JavaArray } from './java-array.js';
import { observeElementRead, observeElementWrite } from './observed-access.js';
import { highWord, lowWord } from './values.js';

/** To the detectors a block is a row of arrays of this many bytes, each made at its first access. */
const PART_BYTES = 1 << 16;
/** Memory that is used irregularly needs a shadow for each byte, some thirty times its size. */
const MAX_IRREGULAR_BYTES = 16 << 20;
const NO_DATA = new Int8Array(0);

/** What a race is reported on, unless a buffer owns the block. Atomic accesses order through it. */
export class OffHeapBlock extends HeapObject {
  override header: ObjectHeader | null = null;
  override owner: Holder | null = null;
  readonly parts = new Map<number, Part>();

  constructor(
    override readonly cls: JavaClass,
    override readonly origin: Place,
    readonly size: number,
    public isChecked: boolean,
  ) {
    super();
  }

  override typeName(): string {
    return 'native-memory';
  }

  override jdkTypeName(): string {
    return this.typeName();
  }
}

interface Part {
  readonly block: OffHeapBlock;
  readonly number: number;
  readonly array: JavaArray;
  isIrregular: boolean;
}

/** Two mappings of a file have different addresses, and one block. */
interface View {
  readonly block: OffHeapBlock;
  readonly offset: number;
}

/** Trusted code allocates for itself, as a channel does its temporary buffers. */
function isForProgram(place: Place | null): boolean {
  if (place === null || place === place.applicationPlace) return true;
  return place.mode.checks && isForProgram(place.parent);
}

export class OffHeapChecks {
  /** By the high word of their addresses. */
  private readonly views = new Map<number, View>();
  /** The oldest first. */
  private readonly irregular = new Set<Part>();
  private irregularBytes = 0;
  private readonly isEnabled: boolean;

  constructor(private readonly vm: Vm) {
    this.isEnabled = vm.pipeline.enabled && vm.edition !== Edition.First;
  }

  newBlock(origin: Place, size: number, isChecked: boolean): OffHeapBlock {
    return new OffHeapBlock(this.vm.classes.bootClass('java/lang/Object'), origin, size, isChecked);
  }

  allocated(address: bigint, size: number, place: Place): void {
    if (isForProgram(place)) this.mapped(address, this.newBlock(place, size, true), 0);
  }

  /** `address` is that of the block's byte at `offset`. */
  mapped(address: bigint, block: OffHeapBlock, offset: number): void {
    if (this.isEnabled) this.views.set(highWord(address), { block, offset });
  }

  freed(address: bigint): void {
    for (const part of this.views.get(highWord(address))?.block.parts.values() ?? [])
      this.forget(part);
    this.unmapped(address);
  }

  unmapped(address: bigint): void {
    this.views.delete(highWord(address));
  }

  /** A buffer or a segment has been constructed. If the same call made its memory, that is part of it. */
  wrapped(wrapper: HeapObject, high: number, place: Place): void {
    const view = this.views.get(high);
    if (view !== undefined) adopt(wrapper, view.block, place);
  }

  /** Whether the JDK is still making the block. Its zeros are then default values, which never race. */
  isBeingAllocated(address: bigint, place: Place): boolean {
    const block = this.views.get(highWord(address))?.block;
    return block?.parts.size === 0 && block.origin.applicationPlace === place.applicationPlace;
  }

  /** Every block has a view for its atomic accesses, even one that is not checked. */
  viewAt(high: number): View {
    return entryOf(this.views, high, () => ({
      block: this.newBlock(this.vm.places.root, 0, false),
      offset: 0,
    }));
  }

  /** A plain access to one value. */
  access(
    thread: JavaThread,
    place: Place,
    low: number,
    high: number,
    count: number,
    isWrite: boolean,
  ): void {
    const view = this.views.get(high);
    if (view === undefined || !view.block.isChecked) return;
    const observe = isWrite ? observeElementWrite : observeElementRead;
    const first = view.offset + (low >>> 0);
    const end = Math.min(first + count, view.block.size);
    let array: JavaArray | undefined;
    for (let at = first; at < end; at++) {
      const index = at & (PART_BYTES - 1);
      if (array === undefined || index === 0) array = this.arrayAt(view.block, at);
      observe(thread, place, array, index);
    }
  }

  accessRange(
    { thread, place }: Env,
    address: bigint,
    count: number,
    access: 'readRange' | 'writeRange',
  ): void {
    const view = this.views.get(highWord(address));
    if (view === undefined || !view.block.isChecked) return;
    const first = view.offset + (lowWord(address) >>> 0);
    const end = Math.min(first + count, view.block.size);
    for (let at = first; at < end;) {
      const index = at & (PART_BYTES - 1);
      const length = Math.min(PART_BYTES - index, end - at) | 0;
      this.vm.pipeline[access](thread, this.arrayAt(view.block, at), index, length, place);
      at += length;
    }
  }

  private arrayAt(block: OffHeapBlock, offset: number): JavaArray {
    const number = Math.floor(offset / PART_BYTES);
    const part = block.parts.get(number) ?? this.addPart(block, number);
    if (!part.isIrregular && part.array.pages !== null) this.countIrregular(part);
    return part.array;
  }

  private addPart(block: OffHeapBlock, number: number): Part {
    const length = Math.min(PART_BYTES, block.size - number * PART_BYTES) | 0;
    const arrayClass = this.vm.classes.primitive('B').arrayClass();
    const array = new JavaArray(arrayClass, NO_DATA, length, block.origin);
    array.owner = block;
    // Whoever has the address can reach it, and what a channel does with it is the caller's doing.
    array.notes().escaped = array.notes().isLent = true;
    const part = { block, number, array, isIrregular: false };
    block.parts.set(number, part);
    return part;
  }

  /** To forget a part's accesses can lose a race, but cannot make one up. */
  private countIrregular(part: Part): void {
    part.isIrregular = true;
    this.irregular.add(part);
    this.irregularBytes += part.array.length;
    for (const oldest of this.irregular) {
      if (this.irregularBytes <= MAX_IRREGULAR_BYTES) return;
      this.forget(oldest);
    }
  }

  private forget(part: Part): void {
    part.block.parts.delete(part.number);
    if (this.irregular.delete(part)) this.irregularBytes -= part.array.length;
  }
}

/** A native reads memory outside the heap. Call it before the bytes can tell another thread anything. */
export function readOffHeap(env: Env, address: bigint, count: number): Buffer {
  const bytes = env.vm.memory.bytes(address, count);
  env.vm.service(OffHeapChecks).accessRange(env, address, count, 'readRange');
  return bytes;
}

/** A native has written this many bytes, and returns the count. A negative one is a status. */
export function wroteOffHeap(env: Env, address: bigint, count: number): number {
  env.vm.service(OffHeapChecks).accessRange(env, address, count, 'writeRange');
  return count;
}
