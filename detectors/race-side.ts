import type { AccessKind, RaceSide } from '../instrumentation/detector.js';
import type { Epochs } from '../instrumentation/epochs.js';
import type { Access } from '../instrumentation/place.js';

export function raceSide(
  epochs: Epochs,
  kind: AccessKind,
  epoch: number,
  access: Access,
): RaceSide {
  return { kind, thread: epochs.threadOf(epoch), epoch, access };
}
