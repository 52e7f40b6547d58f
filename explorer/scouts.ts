/** The detectors that only a search hears. They point out where to look. */
import { hybrid } from '../detectors/hybrid.js';
import { LockOrder } from '../detectors/lock-order/lock-order.js';
import type { Detector, DetectorDefinition } from '../instrumentation/events/detector.js';
import type { Listener } from '../instrumentation/events/listener.js';

/** A scout costs more than the detectors do, so it hears only of threads unless a search is learning from it. */
class SwitchedDetector implements Detector {
  constructor(
    private readonly scout: Detector,
    private readonly isOn: () => boolean,
  ) {}

  read(...event: Parameters<Detector['read']>): void {
    if (this.isOn()) this.scout.read(...event);
  }

  write(...event: Parameters<Detector['write']>): void {
    if (this.isOn()) this.scout.write(...event);
  }

  acquire(...event: Parameters<Detector['acquire']>): void {
    if (this.isOn()) this.scout.acquire(...event);
  }

  release(...event: Parameters<Detector['release']>): void {
    if (this.isOn()) this.scout.release(...event);
  }

  fork(...event: Parameters<Detector['fork']>): void {
    this.scout.fork(...event);
  }

  join(...event: Parameters<Detector['join']>): void {
    this.scout.join(...event);
  }

  isOrdered(...question: Parameters<Detector['isOrdered']>): boolean {
    return this.scout.isOrdered(...question);
  }
}

export function switched(scout: DetectorDefinition, isOn: () => boolean): DetectorDefinition {
  return { ...scout, create: (context) => new SwitchedDetector(scout.create(context), isOn) };
}

export class SwitchedLockOrder implements Listener {
  readonly ignoresAllocations = true;

  constructor(
    private readonly scout: LockOrder,
    private readonly isOn: () => boolean,
  ) {}

  locked(...event: Parameters<LockOrder['locked']>): void {
    if (this.isOn()) this.scout.locked(...event);
  }
}

interface Scouting {
  readonly lockOrder: LockOrder;
  readonly scouts: readonly DetectorDefinition[];
}

/** `hybrid` and `lock-order`, unless the user has asked for them. */
export function samplingScouts(
  detectors: readonly DetectorDefinition[],
  lockOrder = new LockOrder(),
): Scouting {
  const scouts = [hybrid, lockOrder.definition].filter((each) => !detectors.includes(each));
  return { lockOrder, scouts };
}
