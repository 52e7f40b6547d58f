/** The bytes of a text file, piece by piece, whether or not it is compressed with gzip. */
import { createRequire } from 'node:module';
import type * as Pako from 'pako';
import { Malformed } from '../format.js';
import type { InputFile } from '../trace-file.js';

const CHUNK_BYTES = 256 << 10;
/** Compressed data can grow a thousandfold. */
const COMPRESSED_CHUNK_BYTES = 8 << 10;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);
const PADDING = 0;
const DAMAGED = 'the compressed data is cut or damaged';

function* plainChunks(file: InputFile, size: number): Generator<Buffer> {
  for (let position = 0; ; position += size) {
    const chunk = file.read(position, size);
    if (chunk.length === 0) return;
    yield chunk;
  }
}

/** Node's own zlib streams only asynchronously. */
function* inflatedChunks(file: InputFile): Generator<Uint8Array> {
  const { Inflate }: typeof Pako = createRequire(import.meta.url)('pako');
  let inflater: Pako.Inflate | undefined;
  const ready: Uint8Array[] = [];
  for (const chunk of plainChunks(file, COMPRESSED_CHUNK_BYTES)) {
    // A gzip file may have several members. pako goes on by itself, unless one ends with a chunk.
    if (inflater === undefined || (inflater.ended && chunk[0] !== PADDING)) {
      inflater = new Inflate();
      inflater.onData = (data) => void ready.push(data);
    }
    if (!inflater.push(chunk)) throw new Malformed(DAMAGED);
    yield* ready.splice(0);
  }
  if (!inflater?.ended) throw new Malformed(DAMAGED);
}

export function textChunks(file: InputFile): Iterable<Uint8Array> {
  const isCompressed = file.read(0, GZIP_MAGIC.length).equals(GZIP_MAGIC);
  return isCompressed ? inflatedChunks(file) : plainChunks(file, CHUNK_BYTES);
}
