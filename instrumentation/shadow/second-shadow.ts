/**
 * Keeps suppressed accesses out of a variable's shadow, where they would take the place of others.
 *
 * | shadow | sees                             | reports                           |
 * | ------ | -------------------------------- | --------------------------------- |
 * | first  | accesses that are not suppressed | every race                        |
 * | second | all accesses                     | races with a suppressed access    |
 *
 * The two are the same until a variable's first suppressed access, so only then is the second made.
 * It lives in one more word. Variables may share it, so it is copied before it changes.
 */
import type { Detector, DetectorContext, DetectorDefinition, Race } from '../events/detector.js';
import { isSuppressed } from '../events/detector.js';
import type { Cells, Holder, SyncVariable } from '../events/holder.js';
import type { Access } from '../events/place.js';
import type { ThreadRecord } from '../events/thread-record.js';
import { RepeatTest } from './repeats.js';
import type { Epoch } from '../events/epochs.js';

/** A detector that keeps state outside its words goes on seeing all accesses in one shadow. */
export function withSecondShadow(definition: DetectorDefinition): DetectorDefinition {
  const { name, wordsPerVariable, epochWords, sharesShadows } = definition;
  if (!sharesShadows)
    return { name, wordsPerVariable, create: (context) => definition.create(context) };
  return {
    name,
    wordsPerVariable: wordsPerVariable + 1,
    epochWords,
    sharesShadows,
    create: (context) => new TwoShadows(definition, context),
  };
}

class TwoShadows implements Detector {
  private readonly detector: Detector;
  private readonly repeats: RepeatTest;
  /** The word that holds the second shadow, after the detector's own. */
  private readonly word: number;
  private isInSecond = false;

  constructor(definition: DetectorDefinition, context: DetectorContext) {
    const report = (race: Race): boolean =>
      (!this.isInSecond || isSuppressed(race)) && context.report(race);
    this.detector = definition.create({ ...context, report });
    this.repeats = new RepeatTest(definition.epochWords);
    this.word = definition.wordsPerVariable;
  }

  read(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    if (!access.place.isSuppressed) this.detector.read(thread, cells, at, access, holder, index);
    if (access.place.isSuppressed || cells[at + this.word] !== 0)
      this.checkSecond(thread, cells, at, access, holder, index, false);
  }

  write(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    if (!access.place.isSuppressed) this.detector.write(thread, cells, at, access, holder, index);
    if (access.place.isSuppressed || cells[at + this.word] !== 0)
      this.checkSecond(thread, cells, at, access, holder, index, true);
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    this.detector.acquire(thread, variable);
  }

  release(thread: ThreadRecord, variable: SyncVariable): void {
    this.detector.release(thread, variable);
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    this.detector.fork(parent, child);
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    this.detector.join(thread, ended);
  }

  isOrdered(epoch: Epoch, thread: ThreadRecord): boolean {
    return this.detector.isOrdered(epoch, thread);
  }

  private checkSecond(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
    isWrite: boolean,
  ): void {
    const before = cells[at + this.word] as Cells | 0;
    if (before !== 0 && this.repeats.isRepeat(thread.epoch, before, 0, isWrite)) return;
    const second = before === 0 ? cells.slice(at, at + this.word) : before.slice();
    this.isInSecond = true;
    try {
      if (isWrite) this.detector.write(thread, second, 0, access, holder, index);
      else this.detector.read(thread, second, 0, access, holder, index);
    } finally {
      this.isInSecond = false;
    }
    cells[at + this.word] = second;
  }
}
