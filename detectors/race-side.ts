import type { AccessKind, RaceSide } from '../instrumentation/events/detector.js';
import type { Epochs } from '../instrumentation/events/epochs.js';
import type { Access } from '../instrumentation/events/place.js';

export function raceSide(
  epochs: Epochs,
  kind: AccessKind,
  epoch: number,
  access: Access,
): RaceSide {
  return { kind, thread: epochs.threadOf(epoch), epoch, access };
}
