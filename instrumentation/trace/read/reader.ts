import type { StuckThreadRecord } from '../../events/stuck-thread.js';
import type { Pipeline } from '../../pipeline.js';
import type { TraceEnd } from '../format.js';
import type { RecordedInspector } from './recorded-inspector.js';

/** What a trace is played into. */
export interface Playback {
  readonly pipeline: Pipeline;
  readonly inspector: RecordedInspector;
  stopRequested(): boolean;
  cycleClosed?(threads: readonly StuckThreadRecord[]): void;
}

export interface Reader {
  /** How many have been played. */
  readonly events: number;
  /** Undefined if it was asked to stop. Throws `Malformed`. */
  play(): TraceEnd | undefined;
  /** The file, and the place that it has come to. */
  where(): string;
}
