/** What the package exports, for writing a detector: see `docs/writing-a-detector.md`. */
export type {
  AccessHandler,
  AccessKind,
  Detector,
  DetectorContext,
  DetectorDefinition,
  Names,
  Race,
  RaceKind,
  RaceSide,
} from '../instrumentation/events/detector.js';
export type { Cells, Holder, SyncVariable } from '../instrumentation/events/holder.js';
export type { Epoch, ThreadId } from '../instrumentation/events/epochs.js';
export type { Access } from '../instrumentation/events/place.js';
export type { ThreadRecord } from '../instrumentation/events/thread-record.js';
export { type Lockset, protectingLocks } from './locksets.js';
export { ThreadClocks } from './thread-clocks.js';
