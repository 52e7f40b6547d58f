/**
 * A search by random strategies. Schedule N depends on the seed, on N and on what has been learnt, so
 * jobs and shards can split the numbers. Each of them runs the first few, from which a search learns
 * the most. From the others it learns only of races on new variables.
 */
import type { Race } from '../instrumentation/events/detector.js';
import type { Place } from '../instrumentation/events/place.js';
import { accessKey } from '../vm/search/racy-accesses.js';
import type { Strategy } from '../vm/search/strategy.js';
import type { Execution } from './execution.js';
import type { Coverage } from './plan.js';
import type { Search } from './search.js';
import { stretchesOf } from './shrink.js';
import { Mix } from './strategies/mix.js';

/** What the first schedules have taught is put to use before each of these. */
const LESSONS = [1, 12];
const LEARNING_SCHEDULES = Math.max(...LESSONS);
/** How many schedules are skimmed between two looks at the whole state. */
const BATCH = { least: 4, most: 256 };

function placesOf({ earlier, later }: Race): Place[] {
  return [earlier.access.place, later.access.place];
}

function keysOf(race: Race): string[] {
  if (race.kind === 'object-race') return [];
  return placesOf(race).map((place) => accessKey(race.holder, race.index, place));
}

export class Sampling {
  private readonly racyAccesses = new Set<string>();
  private readonly mix: Mix;

  constructor(private readonly search: Search) {
    this.mix = new Mix(
      search.plan.strategy,
      search.runner.settings.launch.seed,
      LEARNING_SCHEDULES,
    );
  }

  run(): Coverage {
    const { search } = this;
    const { schedules, first, stride } = search.plan;
    search.runner.areScoutsOn = true;
    for (let number = 0; number < Math.min(schedules, LEARNING_SCHEDULES); number++) {
      if (number > 0 && !this.goesOn) return 'sample';
      if (LESSONS.includes(number)) this.applyLessons();
      this.learnIn(number);
    }
    search.runner.areScoutsOn = false;
    if (schedules <= LEARNING_SCHEDULES || !this.goesOn) return 'sample';
    this.applyLessons();
    this.runFrom(first + Math.ceil((LEARNING_SCHEDULES - first) / stride) * stride);
    return 'sample';
  }

  private get goesOn(): boolean {
    return !this.search.isOver && this.search.hasTime;
  }

  private learnIn(number: number): void {
    const { search } = this;
    const [name, strategy] = this.mix.strategyFor(number);
    search.runner.onRace = (race) => this.noteRace(race);
    search.run(strategy, number, name, (execution) => {
      search.runner.onRace = undefined;
      this.learnFrom(execution);
    });
  }

  /** Returns how many are done with. One that shows a race on a new variable is not, so nothing is learnt in haste. */
  private skim(numbers: readonly number[]): number {
    const { search } = this;
    let hasLesson = false;
    search.runner.onRace = (race) => (hasLesson ||= this.isNew(race));
    const strategyFor = (number: number): Strategy => this.mix.strategyFor(number)[1];
    return search.skim(numbers, strategyFor, () => hasLesson);
  }

  /** A race that is first seen here is a place to switch threads in the schedules that follow. */
  private runLate(number: number): void {
    const { search, racyAccesses } = this;
    const [name, strategy] = this.mix.strategyFor(number);
    const suspects: Place[][] = [];
    search.runner.onRace = (race) => {
      if (!this.isNew(race)) return;
      for (const key of keysOf(race)) racyAccesses.add(key);
      suspects.push(placesOf(race));
    };
    search.run(strategy, number, name, ({ transcript }) => {
      search.runner.onRace = undefined;
      for (const places of suspects) this.mix.suspect(places, stretchesOf(transcript));
    });
    if (this.goesOn) search.subject.setRacyAccesses(racyAccesses);
  }

  /** A batch grows for as long as nothing happens in it. A listener wants to hear of each schedule just once. */
  private runFrom(start: number): void {
    const { search } = this;
    const { schedules, stride } = search.plan;
    const skims = search.runner.settings.listener === undefined;
    for (let number = start, size = BATCH.least; number < schedules && this.goesOn;) {
      const length = Math.min(size, Math.ceil((schedules - number) / stride));
      const batch = Array.from({ length }, (_, at) => number + at * stride);
      const done = skims ? this.skim(batch) : 0;
      number += done * stride;
      size = done === length ? Math.min(2 * size, BATCH.most) : Math.max(size >> 2, BATCH.least);
      if (done === length || !this.goesOn) continue;
      this.runLate(number);
      number += stride;
    }
  }

  private isNew(race: Race): boolean {
    return keysOf(race).some((key) => !this.racyAccesses.has(key));
  }

  private noteRace(race: Race): void {
    if (race.kind === 'object-race') return;
    for (const key of keysOf(race)) this.racyAccesses.add(key);
    this.mix.suspect(placesOf(race));
  }

  private learnFrom({ transcript }: Execution): void {
    const { lockOrder } = this.search.runner.settings;
    this.mix.learnFrom(transcript);
    for (const places of lockOrder?.waitingPlaces() ?? []) this.mix.suspect(places);
    this.search.subject.keepChores();
  }

  private applyLessons(): void {
    const { subject } = this.search;
    subject.setRacyAccesses(this.racyAccesses);
    subject.doKeptChores();
  }
}
