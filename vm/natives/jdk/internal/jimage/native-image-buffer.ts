/**
 * The JDK reads the classes and resources of its modules from a mapping of `lib/modules`. Here that
 * is memory which stays untouched, and so costs nothing, until a resource is asked for.
 */
import fs from 'node:fs';
import path from 'node:path';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { textOf } from '../../../../heap/strings.js';
import { getLong } from '../../../../heap/values.js';
import { wrapInBuffer } from '../../../../os/direct-buffers.js';
import { attempt } from '../../../../os/errno.js';
import { readFully } from '../../../../os/host-io.js';
import type { Vm } from '../../../../vm.js';
import type { NativeClass } from '../../../native.js';

const HEADER_BYTES = 28;
/** Where the header gives the sizes of the index's parts. */
const TABLE_LENGTH_AT = 16;
const LOCATIONS_SIZE_AT = 20;
const STRINGS_SIZE_AT = 24;
/** Two tables of 32-bit numbers. */
const BYTES_PER_TABLE_ENTRY = 8;

function imagePath({ options }: Vm): string {
  return path.join(options.jdkHome, 'lib', 'modules');
}

export class ImageMapping {
  readonly bytes: Buffer;
  readonly address: bigint;
  private readonly file: number;

  constructor(vm: Vm) {
    this.file = fs.openSync(imagePath(vm), 'r');
    this.bytes = Buffer.alloc(fs.fstatSync(this.file).size);
    this.address = vm.memory.register(this.bytes);
    this.load(0, HEADER_BYTES);
    this.load(HEADER_BYTES, this.indexBytes());
  }

  /** Does nothing for a buffer on some other memory. */
  loadBehind(buffer: HeapObject): void {
    const offset = getLong(buffer, '$address') - this.address;
    if (offset >= 0n && offset < this.bytes.length)
      this.load(Number(offset), buffer.$capacity as number);
  }

  private indexBytes(): number {
    const tables = this.bytes.readUInt32LE(TABLE_LENGTH_AT) * BYTES_PER_TABLE_ENTRY;
    return (
      tables + this.bytes.readUInt32LE(LOCATIONS_SIZE_AT) + this.bytes.readUInt32LE(STRINGS_SIZE_AT)
    );
  }

  private load(offset: number, length: number): void {
    readFully(this.file, this.bytes.subarray(offset, offset + length), offset);
  }
}

export const nativeImageBuffer: NativeClass = {
  className: 'jdk/internal/jimage/NativeImageBuffer',
  methods: {
    /** Null, for any image but the running JDK's, makes the JDK map the file itself. */
    *getNativeMap(env, name: HeapObject) {
      if (attempt(() => fs.realpathSync(textOf(name))) !== fs.realpathSync(imagePath(env.vm)))
        return null;
      const { address, bytes } = env.vm.service(ImageMapping);
      return yield* wrapInBuffer(env, address, bytes.length);
    },
  },
};

export const basicImageReader: NativeClass = {
  className: 'jdk/internal/jimage/BasicImageReader',
  observers: {
    /** Every read outside the index goes through this method. */
    readBuffer: ({ vm }, _reader, buffer) =>
      vm.service(ImageMapping).loadBehind(buffer as HeapObject),
  },
};
