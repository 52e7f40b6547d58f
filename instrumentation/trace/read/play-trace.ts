/** Opens a trace of either format. */
import { Malformed, NO_HEADER, type TraceEnd, TraceError, type TraceHeader } from '../format.js';
import { readHeader } from '../header.js';
import type { Playback, Reader } from './reader.js';
import { StdReader } from '../std/std-reader.js';
import { InputFile } from '../trace-file.js';
import { TraceReader } from './trace-reader.js';

export interface Played {
  /** Undefined if the playback asked to stop. A bad trace ends in an error, which names the place. */
  readonly end: TraceEnd | undefined;
  readonly events: number;
}

function withFile<T>(name: string, use: (file: InputFile) => T): T {
  const file = new InputFile(name);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

function readerOf(file: InputFile, playback: Playback): Reader {
  const start = readHeader(file);
  if (start === undefined) return new StdReader(file, playback);
  return new TraceReader(file, start.length, start.header.omitted.length > 0, playback);
}

/** Like `playTrace`, this throws a `TraceError` if the file cannot be opened as a trace. */
export function headerOf(name: string): TraceHeader {
  return withFile(name, (file) => readHeader(file)?.header ?? NO_HEADER);
}

export function playTrace(name: string, playback: Playback): Played {
  return withFile(name, (file) => {
    const reader = readerOf(file, playback);
    try {
      return { end: reader.play(), events: reader.events };
    } catch (error) {
      if (!(error instanceof Malformed || error instanceof TraceError)) throw error;
      const place = error instanceof Malformed ? `${reader.where()}: ` : '';
      return { end: { outcome: 'error', message: place + error.message }, events: reader.events };
    } finally {
      playback.pipeline.finish();
    }
  });
}
