import type { AccessKind, RaceSide } from '../instrumentation/events/detector.js';
import type { Epoch, Epochs } from '../instrumentation/events/epochs.js';
import type { Access } from '../instrumentation/events/place.js';

export function raceSide(epochs: Epochs, kind: AccessKind, epoch: Epoch, access: Access): RaceSide {
  return { kind, thread: epochs.threadOf(epoch), epoch, access };
}
