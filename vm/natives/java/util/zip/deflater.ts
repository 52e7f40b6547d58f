import type { Z_FlushMode, Z_Strategy } from 'pako';
import { illegalArgument, JavaError } from '../../../../java-error.js';
import {
  type Step,
  windowBits,
  type Zlib,
  zlibNatives,
  ZlibStreams,
  type ZStream,
} from '../../../../os/zlib-streams.js';
import type { NativeClass } from '../../../native.js';

const DEFLATED = 8;
const MEMORY_LEVEL = 8;
/** The hash of zlib itself, which the JDK uses. pako's default is Chromium's, with other output. */
const ZLIB_HASH = true;
/** zlib's `last_flush` before the first call. */
const NOT_STARTED = -2;
/** Level 0 stores, and the levels above this one match lazily. */
const LAST_FAST_LEVEL = 3;
/** What a level decides, in zlib's `deflate_state`. */
const TUNING = ['level', 'max_lazy_match', 'good_match', 'nice_match', 'max_chain_length'] as const;

interface DeflateState extends Record<(typeof TUNING)[number], number> {
  strategy: number;
  readonly last_flush: number;
  readonly strstart: number;
  readonly block_start: number;
  readonly lookahead: number;
  readonly head: Uint16Array;
}

function newStream(zlib: Zlib, level: number, strategy: number, raw: boolean): ZStream {
  const stream = new zlib.ZStream();
  const status = zlib.zlibDeflateInit2(
    stream,
    level,
    DEFLATED,
    windowBits(raw),
    MEMORY_LEVEL,
    strategy as Z_Strategy,
    ZLIB_HASH,
  );
  if (status !== zlib.Z_OK) throw illegalArgument();
  return stream;
}

function algorithmOf({ level }: DeflateState): 'store' | 'fast' | 'lazy' {
  if (level === 0) return 'store';
  return level <= LAST_FAST_LEVEL ? 'fast' : 'lazy';
}

/** Returns whether all the input so far is in a finished block. */
function endBlock(zlib: Zlib, stream: ZStream): boolean {
  const state: DeflateState = stream.state;
  if (state.last_flush === NOT_STARTED) return true;
  zlib.zlibDeflate(stream, zlib.Z_BLOCK);
  return stream.avail_in === 0 && state.strstart === state.block_start && state.lookahead === 0;
}

/** zlib's `deflateParams`, which pako lacks. False if it needs more room for output first. */
function changeParameters(zlib: Zlib, stream: ZStream, level: number, strategy: number): boolean {
  const state: DeflateState = stream.state;
  const wanted: DeflateState = newStream(zlib, level, strategy, true).state;
  const sameAlgorithm = strategy === state.strategy && algorithmOf(wanted) === algorithmOf(state);
  if (!sameAlgorithm && !endBlock(zlib, stream)) return false;
  // Storing moves the window without keeping the hash chains up to date.
  if (state.level === 0 && wanted.level !== 0) state.head.fill(0);
  for (const key of TUNING) state[key] = wanted[key];
  state.strategy = strategy;
  return true;
}

/** `change` is 0, or a set bit, two bits of strategy and the level. */
const deflate: Step = (zlib, stream, { rest: [flush, change] }) => {
  if (change !== 0) {
    return {
      finished: false,
      flag: !changeParameters(zlib, stream, change >> 3, (change >> 1) & 3),
    };
  }
  const status = zlib.zlibDeflate(stream, flush as Z_FlushMode);
  if (status === zlib.Z_STREAM_ERROR)
    throw new JavaError('java/lang/InternalError', stream.msg || null);
  return { finished: status === zlib.Z_STREAM_END, flag: false };
};

export const deflater: NativeClass = {
  className: 'java/util/zip/Deflater',
  methods: {
    ...zlibNatives('deflate', deflate),

    init({ vm }, level: number, strategy: number, raw: boolean) {
      const streams = vm.service(ZlibStreams);
      return streams.add(newStream(streams.zlib, level, strategy, raw));
    },
  },
};
