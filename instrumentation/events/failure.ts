import type { Place } from './place.js';
import type { ThreadRecord } from './thread-record.js';

export interface ExceptionRecord {
  /** The binary name of its class. */
  readonly type: string;
  readonly message: string | null;
  /** Where it was made. Null for one that keeps no stack trace. */
  readonly place: Place | null;
}

/** An exception that nothing caught, or that made a test fail. */
export interface FailureRecord {
  readonly thread: ThreadRecord;
  /** The exception, then each cause in turn. */
  readonly exceptions: readonly ExceptionRecord[];
  readonly test?: string;
}

/** The call that ended the program with a status. */
export interface ExitRecord {
  readonly thread: ThreadRecord;
  readonly place: Place;
  readonly status: number;
}
