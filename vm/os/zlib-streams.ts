/** The zlib streams behind `Inflater` and `Deflater`. pako is a port of zlib, with the same output. */
import { createRequire } from 'node:module';
import type * as Pako from 'pako';
import type { HeapObject } from '../heap/heap-object.js';
import type { ByteArray } from '../heap/java-array.js';
import { OffHeapChecks, readOffHeap } from '../heap/off-heap-checks.js';
import { illegalArgument } from '../java-error.js';
import type { NativeFunction } from '../natives/native.js';
import type { Env } from '../task.js';
import { rangeOf, readRange } from './array-ranges.js';
import { HandleTable } from './handle-table.js';

export type Zlib = typeof Pako;
export type ZStream = Pako.ZStream;

const WINDOW_BITS = 15;
const NOTHING = new Uint8Array(0);

/** How far one call got. `flag` is the class's own: a dictionary is needed, or a change is pending. */
export interface Progress {
  readonly finished: boolean;
  readonly flag: boolean;
}

/** Runs zlib on a stream whose input and output are set. `rest` are the native's last arguments. */
export type Step = (zlib: Zlib, stream: ZStream, call: StepCall) => Progress;

export interface StepCall {
  readonly receiver: HeapObject;
  readonly inputLength: number;
  readonly outputLength: number;
  readonly rest: readonly number[];
}

/** Bytes in a Java array, or in a direct buffer. */
interface Span {
  readonly bytes: Buffer;
  /** Tells the detector that zlib has used the first `count` of them. */
  note(access: 'readRange' | 'writeRange', count: number): void;
}

export class ZlibStreams extends HandleTable<ZStream> {
  /** Loaded here, so that only a program with compressed data pays for it. */
  readonly zlib: Zlib = createRequire(import.meta.url)('pako');
}

/** zlib takes a negative size to mean no header and no checksum. */
export function windowBits(raw: boolean): number {
  return raw ? -WINDOW_BITS : WINDOW_BITS;
}

/** Takes `array, from, count` or `address, count` off the front of a native's arguments. */
function takeSpan(env: Env, args: unknown[]): Span {
  const { vm, thread, place } = env;
  if (typeof args[0] === 'bigint') {
    const [address, count] = args.splice(0, 2) as [bigint, number];
    return {
      bytes: count === 0 ? Buffer.alloc(0) : vm.memory.bytes(address, count),
      note: (access, used) => vm.service(OffHeapChecks).accessRange(env, address, used, access),
    };
  }
  const [array, from, count] = args.splice(0, 3) as [ByteArray, number, number];
  return {
    bytes: rangeOf(array, from, count),
    note: (access, used) => vm.pipeline[access](thread, array, from, used, place),
  };
}

function attach(stream: ZStream, input: Uint8Array, output: Uint8Array): void {
  stream.input = input;
  stream.next_in = 0;
  stream.avail_in = input.length;
  stream.output = output as Uint8Array<ArrayBuffer>;
  stream.next_out = 0;
  stream.avail_out = output.length;
}

/** The JDK unpacks two 31-bit counts and two flags from one long. */
function packed(read: number, written: number, { finished, flag }: Progress): bigint {
  return (
    BigInt(read) | (BigInt(written) << 31n) | (BigInt(finished) << 62n) | (BigInt(flag) << 63n)
  );
}

function transfer(step: Step): NativeFunction {
  return (env, receiver: HeapObject, handle: bigint, ...args: unknown[]) => {
    const streams = env.vm.service(ZlibStreams);
    const stream = streams.get(handle);
    const input = takeSpan(env, args);
    const output = takeSpan(env, args);
    const call = {
      receiver,
      inputLength: input.bytes.length,
      outputLength: output.bytes.length,
      rest: args as number[],
    };
    attach(stream, input.bytes, output.bytes);
    const progress = step(streams.zlib, stream, call);
    const read = call.inputLength - stream.avail_in;
    const written = call.outputLength - stream.avail_out;
    attach(stream, NOTHING, NOTHING);
    input.note('readRange', read);
    output.note('writeRange', written);
    return packed(read, written, progress);
  };
}

/** The natives that the two classes have in common. */
export function zlibNatives(
  verb: 'inflate' | 'deflate',
  step: Step,
): Record<string, NativeFunction> {
  const prefix = verb === 'inflate' ? 'zlibInflate' : 'zlibDeflate';
  const setDictionary = ({ vm }: Env, handle: bigint, dictionary: Uint8Array): void => {
    const streams = vm.service(ZlibStreams);
    const status = streams.zlib[`${prefix}SetDictionary`](streams.get(handle), dictionary);
    if (status !== streams.zlib.Z_OK) throw illegalArgument();
  };
  const forms = ['BytesBytes', 'BytesBuffer', 'BufferBytes', 'BufferBuffer'];
  return {
    ...Object.fromEntries(forms.map((form) => [verb + form, transfer(step)])),
    setDictionary: (env, handle: bigint, array: ByteArray, from: number, count: number) =>
      setDictionary(env, handle, readRange(env, array, from, count)),
    setDictionaryBuffer: (env, handle: bigint, address: bigint, count: number) =>
      setDictionary(env, handle, readOffHeap(env, address, count)),
    getAdler: ({ vm }, handle: bigint) => vm.service(ZlibStreams).get(handle).adler | 0,
    end: ({ vm }, handle: bigint) => vm.service(ZlibStreams).remove(handle),

    reset({ vm }, handle: bigint) {
      const streams = vm.service(ZlibStreams);
      streams.zlib[`${prefix}Reset`](streams.get(handle));
    },
  };
}
