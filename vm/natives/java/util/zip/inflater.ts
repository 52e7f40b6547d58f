import { JavaError } from '../../../../java-error.js';
import { type Step, windowBits, zlibNatives, ZlibStreams } from '../../../../os/zlib-streams.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

const inflate: Step = (zlib, stream, { receiver, inputLength, outputLength }) => {
  const status = zlib.zlibInflate(stream, zlib.Z_SYNC_FLUSH);
  if (status === zlib.Z_DATA_ERROR) {
    receiver.$inputConsumed = inputLength - stream.avail_in;
    receiver.$outputConsumed = outputLength - stream.avail_out;
    throw new JavaError('java/util/zip/DataFormatException', stream.msg || null);
  }
  if (status < zlib.Z_OK && status !== zlib.Z_BUF_ERROR) {
    throw new JavaError('java/lang/InternalError', stream.msg || null);
  }
  return { finished: status === zlib.Z_STREAM_END, flag: status === zlib.Z_NEED_DICT };
};

export const inflater: NativeClass = {
  className: 'java/util/zip/Inflater',
  methods: {
    ...zlibNatives('inflate', inflate),
    initIDs: nothingToDo,

    init({ vm }, raw: boolean) {
      const streams = vm.service(ZlibStreams);
      const stream = new streams.zlib.ZStream();
      streams.zlib.zlibInflateInit2(stream, windowBits(raw));
      return streams.add(stream);
    },
  },
};
