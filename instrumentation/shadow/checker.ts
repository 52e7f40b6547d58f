/** The last step before the detectors: drops what repeats within a span, and counts the rest. */
import { Broadcast, type Member } from '../events/broadcast.js';
import type {
  AccessKind,
  Detector,
  DetectorContext,
  DetectorDefinition,
} from '../events/detector.js';
import type { Cells, Holder } from '../events/holder.js';
import type { Place } from '../events/place.js';
import { MAX_WORDS_PER_VARIABLE } from './cells.js';
import type { ThreadRecord } from '../events/thread-record.js';

export type EpochWords = Readonly<Record<AccessKind, number>>;

export class Checker {
  readonly detector: Detector;
  readonly wordsPerVariable: number;
  /** With the `redundant` filter: the words that hold the epoch of a variable's last read and write. */
  readonly epochWords: EpochWords | undefined;
  /** Whether variables with equal words may share them: see `DetectorDefinition.sharesShadows`. */
  readonly sharesShadows: boolean;
  checks = 0;

  /** The same words, or -1. */
  private readonly readWord: number;
  private readonly writeWord: number;
  /** False if a lone detector has such words already. */
  private readonly keepsEpochWords: boolean;

  constructor(
    definitions: readonly DetectorDefinition[],
    context: Omit<DetectorContext, 'slot'>,
    dropsRepeats: boolean,
  ) {
    let words = 0;
    const members = definitions.map((definition, slot): Member => {
      const offset = words;
      const detector = definition.create({ ...context, slot });
      words += definition.wordsPerVariable;
      return { detector, offset };
    });
    const borrowed = definitions.length === 1 ? definitions[0].epochWords : undefined;
    this.keepsEpochWords = dropsRepeats && borrowed === undefined;
    if (this.keepsEpochWords) this.epochWords = { read: words++, write: words++ };
    else this.epochWords = dropsRepeats ? borrowed : undefined;
    if (words > MAX_WORDS_PER_VARIABLE) {
      throw new RangeError(
        `the detectors need more than ${MAX_WORDS_PER_VARIABLE} words for each variable`,
      );
    }
    this.wordsPerVariable = words;
    this.readWord = this.epochWords?.read ?? -1;
    this.writeWord = this.epochWords?.write ?? -1;
    this.sharesShadows = definitions.every(({ sharesShadows }) => sharesShadows);
    this.detector = members.length === 1 ? members[0].detector : new Broadcast(members);
  }

  /**
   * Whatever races with a repeat also races with the span's earlier access. A write covers later
   * reads too, but a read covers no write.
   */
  isRepeat(thread: ThreadRecord, cells: Cells, at: number, isWrite: boolean): boolean {
    if (this.writeWord < 0) return false;
    return (
      cells[at + this.writeWord] === thread.epoch ||
      (!isWrite && cells[at + this.readWord] === thread.epoch)
    );
  }

  check(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    isWrite: boolean,
    place: Place,
    holder: Holder,
    index: number,
  ): void {
    const access = place.accessUnder(thread.locks);
    this.checks++;
    if (isWrite) {
      thread.lastWriteEpoch = thread.epoch;
      this.detector.write(thread, cells, at, access, holder, index);
    } else {
      this.detector.read(thread, cells, at, access, holder, index);
    }
    if (this.keepsEpochWords) cells[at + (isWrite ? this.writeWord : this.readWord)] = thread.epoch;
  }
}
