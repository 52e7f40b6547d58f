/**
 * A search by random strategies. Schedule N depends on the seed and on N alone, so jobs and shards
 * can split the numbers. What the search learns, it learns from the first few, which each of them runs.
 */
import type { Race } from '../instrumentation/events/detector.js';
import type { Place } from '../instrumentation/events/place.js';
import { Random, RandomStream } from '../vm/random.js';
import { accessKey, siteKey } from '../vm/search/racy-accesses.js';
import type { Strategy } from '../vm/search/strategy.js';
import type { Execution } from './execution.js';
import type { Coverage } from './plan.js';
import type { Search } from './search.js';
import { Directed } from './strategies/directed.js';
import { Pct } from './strategies/pct.js';
import { Pos } from './strategies/pos.js';
import { RandomWalk } from './strategies/random.js';
import { WakeUps } from './strategies/wake-ups.js';

/** What has been learnt is put to use before each of these schedules. Nothing is, after the last. */
const LESSONS = [1, 12];
const LEARNING_SCHEDULES = Math.max(...LESSONS);
const MIX = ['pos', 'pos', 'pct', 'pct', 'random'] as const;
/** Where there are suspects, one schedule in so many is directed at them. */
const DIRECTED_SHARE = 3;
/** How many schedules are skimmed between two looks at the whole state. */
const BATCH = { least: 4, most: 256 };

function lineOf(place: Place): string {
  return siteKey(place.blamed.site);
}

export class Sampling {
  private readonly racyAccesses = new Set<string>();
  /** The instructions of each potential race and lock cycle, by their text. */
  private readonly suspects = new Map<string, string[]>();
  private expectedChoices = 1;

  constructor(private readonly search: Search) {}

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
    const [name, strategy] = this.strategyFor(number);
    search.runner.onRace = (race) => this.noteRace(race);
    search.run(strategy, number, name, (execution) => {
      search.runner.onRace = undefined;
      this.learnFrom(execution);
    });
  }

  /** A batch grows for as long as nothing happens in it. A listener wants to hear of each schedule just once. */
  private runFrom(start: number): void {
    const { search } = this;
    const { schedules, stride } = search.plan;
    const skims = search.runner.settings.listener === undefined;
    for (let number = start, size = BATCH.least; number < schedules && this.goesOn;) {
      const length = Math.min(size, Math.ceil((schedules - number) / stride));
      const batch = Array.from({ length }, (_, at) => number + at * stride);
      const done = skims ? search.skim(batch, (each) => this.strategyFor(each)[1]) : 0;
      number += done * stride;
      size = done === length ? Math.min(2 * size, BATCH.most) : Math.max(size >> 2, BATCH.least);
      if (done === length || !this.goesOn) continue;
      const [name, strategy] = this.strategyFor(number);
      search.run(strategy, number, name);
      number += stride;
    }
  }

  private strategyFor(number: number): [name: string, strategy: Strategy] {
    const { plan, runner } = this.search;
    const random = new Random(runner.settings.launch.seed, RandomStream.Search + number);
    const name = plan.strategy === 'mixed' ? MIX[random.below(MIX.length)] : plan.strategy;
    const runs = this.basicStrategy(name, random);
    const isDirected =
      plan.strategy === 'mixed' && this.suspects.size > 0 && number % DIRECTED_SHARE === 1;
    if (!isDirected) return [name, new WakeUps(runs, random)];
    return [
      'directed',
      new WakeUps(new Directed(runs, random, [...this.suspects.values()]), random),
    ];
  }

  private basicStrategy(name: string, random: Random): Strategy {
    if (name === 'pct') return new Pct(random, this.expectedChoices);
    return name === 'pos' ? new Pos(random) : new RandomWalk(random);
  }

  private noteRace({ kind, holder, index, earlier, later }: Race): void {
    if (kind === 'object-race') return;
    const places = [earlier.access.place, later.access.place];
    for (const place of places) this.racyAccesses.add(accessKey(holder, index, place));
    this.suspect(places);
  }

  private learnFrom({ transcript }: Execution): void {
    const { lockOrder } = this.search.runner.settings;
    this.expectedChoices = Math.max(this.expectedChoices, transcript.choices);
    for (const places of lockOrder?.waitingPlaces() ?? []) this.suspect(places);
    this.search.subject.keepChores();
  }

  private suspect(places: readonly Place[]): void {
    const lines = [...new Set(places.map(lineOf))].sort();
    this.suspects.set(lines.join(), lines);
  }

  private applyLessons(): void {
    const { subject } = this.search;
    subject.setRacyAccesses(this.racyAccesses);
    subject.doKeptChores();
  }
}
