import type { Epochs } from '../../events/epochs.js';
import type { LockInspector } from '../../events/lock-inspector.js';
import type { TraceHeader } from '../format.js';
import type { Recorder } from './recorder.js';
import { StdWriter } from '../std/std-writer.js';
import { OutputFile } from '../trace-file.js';
import { TraceWriter } from './trace-writer.js';

export interface Recording {
  readonly file: string;
  readonly header: TraceHeader;
}

export function isStdFile(file: string): boolean {
  return /\.std$/i.test(file);
}

/** `slot` is its place among the pipeline's detectors. Throws a `TraceError`. */
export function openRecorder(
  { file, header }: Recording,
  inspector: LockInspector,
  epochs: Epochs,
  slot: number,
): Recorder {
  const output = new OutputFile(file);
  if (isStdFile(file)) return new StdWriter(output, inspector, slot);
  return new TraceWriter(output, header, inspector, epochs, slot);
}
