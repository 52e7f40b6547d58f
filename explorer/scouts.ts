/** The detectors that only a search hears. They point out where to look. */
import { hybrid } from '../detectors/hybrid.js';
import { LockOrder } from '../detectors/lock-order/lock-order.js';
import { entryOf } from '../instrumentation/entry-of.js';
import type {
  AccessHandler,
  Detector,
  DetectorDefinition,
} from '../instrumentation/events/detector.js';
import type { Cells, Holder } from '../instrumentation/events/holder.js';
import type { Listener } from '../instrumentation/events/listener.js';

const NO_WORDS: Cells = [];

/**
 * A scout costs more than the detectors do, so it hears only of threads unless a search is learning
 * from it. Its words are kept aside, and take no room in the objects.
 */
class SwitchedDetector implements Detector {
  private readonly words = new Map<Holder, Map<number, Cells>>();

  constructor(
    private readonly scout: Detector,
    private readonly wordCount: number,
    private readonly isOn: () => boolean,
  ) {}

  readonly read: AccessHandler = (thread, _cells, _at, access, holder, index) => {
    if (this.isOn()) this.scout.read(thread, this.wordsOf(holder, index), 0, access, holder, index);
  };

  readonly write: AccessHandler = (thread, _cells, _at, access, holder, index) => {
    if (this.isOn())
      this.scout.write(thread, this.wordsOf(holder, index), 0, access, holder, index);
  };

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

  /** That is for the detectors to say. */
  isOrdered(): boolean {
    return true;
  }

  private wordsOf(holder: Holder, index: number): Cells {
    if (this.wordCount === 0) return NO_WORDS;
    const byIndex = entryOf(this.words, holder, () => new Map<number, Cells>());
    return entryOf(byIndex, index, () => new Array<unknown>(this.wordCount).fill(0));
  }
}

export function switched(scout: DetectorDefinition, isOn: () => boolean): DetectorDefinition {
  return {
    name: scout.name,
    wordsPerVariable: 0,
    // What a thread does while it is alone is no place to look.
    followsHappensBefore: true,
    create: (context) => new SwitchedDetector(scout.create(context), scout.wordsPerVariable, isOn),
  };
}

export class SwitchedLockOrder implements Listener {
  readonly ignoresAllocations = true;
  readonly ignoresAccesses = true;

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
