/** The bytes of a text file, piece by piece, whether or not it is compressed with gzip. */
import { createRequire } from 'node:module';
import type * as Fflate from 'fflate';
import { Malformed } from '../format.js';
import type { InputFile } from '../trace-file.js';

const CHUNK_BYTES = 256 << 10;
/** Compressed data can grow a thousandfold. */
const COMPRESSED_CHUNK_BYTES = 8 << 10;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

function* plainChunks(file: InputFile, size: number): Generator<Buffer> {
  for (let position = 0; ; position += size) {
    const chunk = file.read(position, size);
    if (chunk.length === 0) return;
    yield chunk;
  }
}

/** Node's own zlib streams only asynchronously. */
function* inflatedChunks(file: InputFile): Generator<Uint8Array> {
  const { Gunzip }: typeof Fflate = createRequire(import.meta.url)('fflate');
  const ready: Uint8Array[] = [];
  const gunzip = new Gunzip((data) => void ready.push(data));
  const push = (chunk: Uint8Array, isLast: boolean): Uint8Array[] => {
    try {
      gunzip.push(chunk, isLast);
    } catch {
      throw new Malformed('the compressed data is cut or damaged');
    }
    return ready.splice(0);
  };
  for (const chunk of plainChunks(file, COMPRESSED_CHUNK_BYTES)) yield* push(chunk, false);
  yield* push(new Uint8Array(), true);
}

export function textChunks(file: InputFile): Iterable<Uint8Array> {
  const isCompressed = file.read(0, GZIP_MAGIC.length).equals(GZIP_MAGIC);
  return isCompressed ? inflatedChunks(file) : plainChunks(file, CHUNK_BYTES);
}
