import type { Detector, Race } from '../../events/detector.js';
import type { Boundary, Listener } from '../../events/listener.js';
import type { LockInspector } from '../../events/lock-inspector.js';
import type { StuckThreadRecord } from '../../events/stuck-thread.js';
import type { TraceEnd } from '../format.js';
import type { OutputFile } from '../trace-file.js';

/** Writes a trace. To the pipeline it is a detector that finds nothing, and comes before the others. */
export interface Recorder extends Detector, Listener {
  readonly file: OutputFile;
  /** The one that reports must ask. */
  readonly inspector: LockInspector;
  readonly boundary?: Boundary;
  /** A race is about to be described. */
  sawRace?(race: Race): void;
  cycleClosed?(threads: readonly StuckThreadRecord[]): void;
  /** Keeps `activity` for the summary. Throws a `TraceError` if any of the trace could not be written. */
  close(end: TraceEnd, activity?: object): void;
}
