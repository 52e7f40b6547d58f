/** Gives each schedule of a search its strategy, by its number. */
import type { Place } from '../../instrumentation/events/place.js';
import { Random, RandomStream } from '../../vm/random.js';
import { siteKey } from '../../vm/search/racy-accesses.js';
import type { Strategy } from '../../vm/search/strategy.js';
import { LooseFollower, type Stretch } from '../followers.js';
import type { StrategyName } from '../plan.js';
import type { Transcript } from '../transcript.js';
import { ByPlace } from './by-place.js';
import { Directed } from './directed.js';
import { HoldUp, type HoldUpTerms } from './hold-up.js';
import { Pct } from './pct.js';
import { Pos } from './pos.js';
import { RandomWalk } from './random.js';
import { Sweep } from './sweep.js';
import { WakeUps } from './wake-ups.js';

const BASIC = ['pos', 'pos', 'pct', 'pct', 'random'] as const;

/** What schedules take turns at. `directed` is `basic` where nothing is suspect. */
const ROTA = [
  ...(['basic', 'directed', 'lock-step', 'hold-up', 'directed', 'by-place'] as const),
  ...(['basic', 'directed', 'lock-step', 'hold-up', 'directed', 'lock-step'] as const),
];
type Turn = (typeof ROTA)[number];

/** A lock step lets the others make so many conflicting moves for each of the held thread's. */
const MAX_RIVAL_MOVES = 3;
const ROUNDS = { least: 3, most: 8 };

/** Of the learning schedules, those from this number on may measure a thread. */
const FIRST_MEASURING = 5;

/** Among so many like threads the basic strategies seldom pick an odd one, so `by-place` takes most of their turns. */
const CROWD = 8;

/** A potential race or a lock cycle. */
interface Suspect {
  readonly instructions: readonly string[];
  /** The schedule that led to it, for one that is hard to reach. */
  readonly route?: readonly Stretch[];
}

/** How many of the first `count` schedules have this turn. */
function turnsAmong(count: number, turn: Turn): number {
  const among = (turns: readonly Turn[]): number => turns.filter((each) => each === turn).length;
  return Math.floor(count / ROTA.length) * among(ROTA) + among(ROTA.slice(0, count % ROTA.length));
}

export class Mix {
  private readonly suspects = new Map<string, Suspect>();
  private readonly sweep: Sweep;
  private expectedChoices = 1;

  /** The first `learning` schedules show where the others can aim. */
  constructor(
    private readonly wanted: StrategyName,
    private readonly seed: number,
    private readonly learning: number,
  ) {
    this.sweep = new Sweep(seed);
  }

  learnFrom({ choices, moves }: Transcript): void {
    this.expectedChoices = Math.max(this.expectedChoices, choices);
    this.sweep.learnFrom(moves);
  }

  suspect(places: readonly Place[], route?: readonly Stretch[]): void {
    const instructions = [...new Set(places.map(({ blamed }) => siteKey(blamed.site)))].sort();
    this.suspects.set(instructions.join(), { instructions, route });
  }

  strategyFor(number: number): [name: string, strategy: Strategy] {
    const random = new Random(this.seed, RandomStream.Search + number);
    const turn = this.turnOf(number);
    if (turn === 'by-place') return [turn, new WakeUps(new ByPlace(random), random)];
    const name = this.wanted === 'mixed' ? BASIC[random.below(BASIC.length)] : this.wanted;
    const runs = this.basicStrategy(name, random);
    if (turn === 'basic') return [name, new WakeUps(runs, random)];
    if (turn === 'directed') return [turn, new WakeUps(this.directed(runs, random), random)];
    const terms =
      number < this.learning ? this.measuringTerms(number) : this.termsFor(turn, number, random);
    return [turn, new HoldUp(new WakeUps(runs, random), terms)];
  }

  private turnOf(number: number): Turn {
    const turn = ROTA[number % ROTA.length];
    if (this.wanted !== 'mixed') return 'basic';
    if (turn === 'directed' && this.suspects.size > 0) return turn;
    if (number < FIRST_MEASURING || this.sweep.isEmpty) return 'basic';
    if (turn !== 'basic' && turn !== 'directed') return number < this.learning ? 'hold-up' : turn;
    return this.sweep.largestGroup >= CROWD && number % ROTA.length > 1 ? 'by-place' : 'basic';
  }

  private directed(runs: Strategy, random: Random): Strategy {
    const { instructions, route } = [...this.suspects.values()][random.below(this.suspects.size)];
    const retraces = route !== undefined && random.below(2) === 0;
    return new Directed(retraces ? new LooseFollower(route, runs) : runs, instructions);
  }

  /** A thread that is left alone makes no moves, so its length shows only if it goes ahead of the others. */
  private measuringTerms(number: number): HoldUpTerms {
    const earlier = ROTA.slice(FIRST_MEASURING, number);
    const index = earlier.filter((turn) => turn !== 'basic' && turn !== 'directed').length;
    const threadId = this.sweep.memberOfNewest(index);
    return { threadId, position: Infinity, rushes: true, rivalMoves: Infinity, rounds: 1 };
  }

  /** Each point is tried in the plainest way first. */
  private termsFor(turn: Turn, number: number, random: Random): HoldUpTerms {
    const index = turnsAmong(number, turn) - turnsAmong(this.learning, turn);
    const { isEarly, ...point } = this.sweep.pointAt(index, random);
    const isPlain = isEarly || random.below(2) === 0;
    const rushes = isPlain || random.below(2) === 0;
    if (turn === 'hold-up') return { ...point, rushes, rivalMoves: Infinity, rounds: 1 };
    const rivalMoves = isPlain ? 1 : 1 + random.below(MAX_RIVAL_MOVES);
    const rounds = ROUNDS.least + random.below(ROUNDS.most - ROUNDS.least + 1);
    return { ...point, rushes, rivalMoves, rounds };
  }

  private basicStrategy(name: string, random: Random): Strategy {
    if (name === 'pct') return new Pct(random, this.expectedChoices);
    return name === 'pos' ? new Pos(random) : new RandomWalk(random);
  }
}
