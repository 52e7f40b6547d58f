/** The last step before the detectors: drops what repeats within a span, and counts the rest. */
import { Broadcast, type Member } from '../events/broadcast.js';
import type { Detector, DetectorContext, DetectorDefinition } from '../events/detector.js';
import type { Cells, Holder } from '../events/holder.js';
import type { Place } from '../events/place.js';
import { MAX_WORDS_PER_VARIABLE } from './cells.js';
import type { ThreadRecord } from '../events/thread-record.js';
import { type EpochWords, RepeatTest } from './repeats.js';

/** Sees a variable's words before each check. */
export interface ShadowObserver {
  observe(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    place: Place,
    holder: Holder,
    index: number,
  ): void;
}

export class Checker {
  /** All the detectors as one, and each by itself. */
  readonly detector: Detector;
  readonly detectors: readonly Detector[];
  readonly wordsPerVariable: number;
  readonly repeats: RepeatTest;
  /** Whether variables with equal words may share them: see `DetectorDefinition.sharesShadows`. */
  readonly sharesShadows: boolean;
  /** A word that holds the epoch of a variable's last write, if any does. */
  readonly writeWord: number | undefined;
  observer: ShadowObserver | null = null;
  checks = 0;

  /** Null if repeats are not dropped, or if the only detector with words has such ones. */
  private readonly ownWords: EpochWords | null;

  constructor(
    definitions: readonly DetectorDefinition[],
    context: Omit<DetectorContext, 'slot'>,
    private readonly dropsRepeats: boolean,
    private readonly suppressions: { decide(place: Place): void } | null,
  ) {
    let words = 0;
    const members = definitions.map((definition, slot): Member => {
      const offset = words;
      const detector = definition.create({ ...context, slot });
      words += definition.wordsPerVariable;
      return { detector, offset };
    });
    const withWords = definitions.filter(({ wordsPerVariable }) => wordsPerVariable > 0);
    const borrowed = withWords.length === 1 ? withWords[0].epochWords : undefined;
    this.ownWords = dropsRepeats && !borrowed ? { read: words++, write: words++ } : null;
    this.repeats = new RepeatTest(dropsRepeats ? (this.ownWords ?? borrowed) : undefined);
    if (words > MAX_WORDS_PER_VARIABLE) {
      throw new RangeError(
        `the detectors need more than ${MAX_WORDS_PER_VARIABLE} words for each variable`,
      );
    }
    this.wordsPerVariable = words;
    const [writeWord = this.ownWords?.write] = definitions.flatMap(({ epochWords }, slot) =>
      epochWords ? members[slot].offset + epochWords.write : [],
    );
    this.writeWord = writeWord;
    this.sharesShadows = definitions.every(({ sharesShadows }) => sharesShadows);
    this.detectors = members.map(({ detector }) => detector);
    this.detector = members.length === 1 ? members[0].detector : new Broadcast(members);
  }

  isRepeat(thread: ThreadRecord, cells: Cells, at: number, isWrite: boolean): boolean {
    return this.repeats.isRepeat(thread.epoch, cells, at, isWrite);
  }

  /** Whether the repeats of an access at this place will be dropped, once it has been checked. */
  coversRepeats(place: Place): boolean {
    this.suppressions?.decide(place);
    return this.dropsRepeats && !place.isSuppressed;
  }

  /** Returns whether the access covers its repeats. A suppressed one covers nothing. */
  check(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    isWrite: boolean,
    place: Place,
    holder: Holder,
    index: number,
  ): boolean {
    // A suppression may name any frame.
    const access = (this.suppressions === null ? place.abridged : place).accessUnder(thread.locks);
    this.suppressions?.decide(place);
    this.checks++;
    this.observer?.observe(thread, cells, at, place, holder, index);
    if (isWrite) {
      thread.lastWriteEpoch = thread.epoch;
      this.detector.write(thread, cells, at, access, holder, index);
    } else {
      this.detector.read(thread, cells, at, access, holder, index);
    }
    if (this.suppressions !== null && place.isSuppressed) return false;
    const { ownWords } = this;
    if (ownWords !== null) cells[at + (isWrite ? ownWords.write : ownWords.read)] = thread.epoch;
    return true;
  }
}
