/** Decides the candidates of one window after another: cheaply where it can, and else with the solver. */
import { isSuppressed, type Race } from '../../instrumentation/events/detector.js';
import { entryOf } from '../../instrumentation/entry-of.js';
import { isTrusted } from '../../instrumentation/policy/ownership.js';
import type { Site } from '../../instrumentation/events/place.js';
import { variableOf } from '../racy-variable.js';
import { visitCandidates } from './candidates.js';
import { Formula } from './formula.js';
import { Prefix } from './prefix.js';
import type { Solver } from './solver.js';
import type { Node, Window } from './window.js';
import { extend, type Leg, predictedRace, type Witness } from './witness.js';

/** docs/prediction.md states these. */
const LIMITS = {
  triesPerPair: 16,
  queriesPerPair: 4,
  witnessesPerVariable: 4,
  queries: 300,
  nodesPerQuery: 2000,
  millisecondsPerQuery: 5000,
  solverMilliseconds: 60_000,
};
/** How far before the earlier access a reordering may start. A near one is found much sooner. */
const LOOK_BACK = [16, 300, Infinity];

/** Two instructions that may race on one variable. */
class Pair {
  tries = 0;
  queries = 0;
  /** Whether a limit has kept any of its candidates from being decided. */
  hasGap = false;
  witness: Witness | undefined;

  constructor(
    readonly subject: Subject,
    readonly sample: Race,
  ) {}

  get isOpen(): boolean {
    return !this.witness && this.subject.witnessCount < LIMITS.witnessesPerVariable;
  }
}

/** What one finding would be about. Its suppressed races use up none of the others' limits. */
class Subject {
  witnessCount = 0;
  readonly pairs = new Map<Site | null, Map<Site | null, Pair>>();
}

interface Query {
  readonly pair: Pair;
  /** It covers the whole window, and so decides its candidate. */
  readonly isLast: boolean;
  readonly formula: string;
  readonly unknowns: readonly string[];
  /** One for each unknown. */
  readonly legs: readonly Leg[];
  witnessWith(legs: readonly Leg[]): Witness;
}

/** The schedule up to a window's start. Undefined where it was not kept. */
export type History = () => readonly Leg[] | undefined;

function legsOf(nodes: readonly Node[]): Leg[] {
  const legs: Leg[] = [];
  for (const { step } of nodes) extend(legs, step);
  return legs;
}

export class Predictor {
  solverQueries = 0;
  private readonly subjects = new Map<unknown, Map<string, Subject>>();
  private readonly pairs: Pair[] = [];
  private readonly queries: Query[] = [];

  /** `isProven` tells whether the run itself has shown a race on the same variable. */
  constructor(
    private readonly isProven: (race: Race) => boolean,
    private readonly usesSolver: boolean,
  ) {}

  examine(window: Window, history: History): void {
    visitCandidates(window, (earlier, later) => {
      const race = predictedRace(earlier.step, later.step);
      if (this.isSettled(race)) return false;
      const pair = this.pairOf(race);
      if (!pair.isOpen) return false;
      if (++pair.tries > LIMITS.triesPerPair) {
        pair.hasGap = true;
        return false;
      }
      this.decide(pair, race, window, [earlier, later], history);
      return true;
    });
  }

  /** Answers the queries that the windows have left. */
  async solve(solver: Solver, isStopped: () => boolean): Promise<void> {
    const deadline = Date.now() + LIMITS.solverMilliseconds;
    for (const query of this.queries.splice(0)) {
      const { pair, formula, unknowns, legs } = query;
      if (!pair.isOpen || this.isSettled(pair.sample)) continue;
      const isLate = isStopped() || Date.now() > deadline;
      if (!isLate) this.solverQueries++;
      const verdict = isLate
        ? 'undecided'
        : await solver.solve(formula, unknowns, LIMITS.millisecondsPerQuery);
      if (verdict === 'undecided' && query.isLast) pair.hasGap = true;
      if (typeof verdict === 'string') continue;
      const run = [...legs.keys()]
        .filter((at) => verdict[at] < 0)
        .sort((a, b) => verdict[a] - verdict[b]);
      this.found(pair, query.witnessWith(run.map((at) => legs[at])));
    }
  }

  /** Of the pairs on variables that the run did not prove racy, the suppressed ones last. */
  outcome(): { candidates: number; undecided: number; witnesses: Witness[] } {
    const pairs = this.pairs
      .filter(({ sample }) => !this.isSettled(sample))
      .sort((a, b) => Number(isSuppressed(a.sample)) - Number(isSuppressed(b.sample)));
    return {
      candidates: pairs.length,
      undecided: pairs.filter(({ hasGap, isOpen }) => hasGap && isOpen).length,
      witnesses: pairs.flatMap(({ witness }) => witness ?? []),
    };
  }

  /** An object can become part of a JDK singleton after its first accesses. */
  private isSettled(race: Race): boolean {
    const sides = [race.earlier, race.later];
    return this.isProven(race) || sides.some(({ access }) => isTrusted(race.holder, access.place));
  }

  private decide(
    pair: Pair,
    race: Race,
    window: Window,
    nodes: [Node, Node],
    history: History,
  ): void {
    const least = Prefix.least(window, nodes);
    if (least === undefined) return;
    const inOrder = least.inOrder();
    if (inOrder !== undefined)
      return this.found(pair, witnessMaker(race, history, [])(legsOf(inOrder.nodes())));
    if (!this.usesSolver) return;
    const hasRoom = pair.queries++ < LIMITS.queriesPerPair && this.queries.length < LIMITS.queries;
    const starts = LOOK_BACK.map((distance) => Math.max(0, nodes[0].position - distance));
    let isCovered = false;
    for (const from of new Set(hasRoom ? starts : [])) {
      const formula = formulaFor(from === 0 ? least : Prefix.least(window, nodes, from));
      if (formula === undefined) continue;
      isCovered = from === 0;
      this.queries.push({
        pair,
        isLast: isCovered,
        formula: formula.text(),
        unknowns: formula.unknowns(),
        legs: formula.nodes.map(({ step: { thread, progress } }) => ({ thread, progress })),
        witnessWith: witnessMaker(race, history, legsOf(window.nodes.slice(0, from))),
      });
    }
    pair.hasGap ||= !isCovered;
  }

  private found(pair: Pair, witness: Witness): void {
    pair.witness = witness;
    pair.subject.witnessCount++;
  }

  private pairOf(race: Race): Pair {
    const { key, name } = variableOf(race);
    const byName = entryOf(this.subjects, key, () => new Map<string, Subject>());
    const subject = entryOf(byName, `${name} ${isSuppressed(race)}`, () => new Subject());
    const [first, second] = [race.earlier, race.later].map(
      ({ access }) => access.place.blamed.site,
    );
    const partners = entryOf(subject.pairs, first, () => new Map<Site | null, Pair>());
    return entryOf(partners, second, () => {
      this.pairs.push(new Pair(subject, race));
      return this.pairs.at(-1) as Pair;
    });
  }
}

/** Undefined if it would be too large. */
function formulaFor(least: Prefix | undefined): Formula | undefined {
  if (least === undefined || least.size > LIMITS.nodesPerQuery) return undefined;
  const widest = least.widest(LIMITS.nodesPerQuery);
  const formula = widest.size > LIMITS.nodesPerQuery ? undefined : new Formula(least, widest);
  return formula?.isTooLarge ? undefined : formula;
}

/** Apart from `decide`, so that a witness does not keep its window alive. */
function witnessMaker(race: Race, history: History, unmoved: readonly Leg[]): Query['witnessWith'] {
  return (legs) => ({ race, schedule: () => history()?.concat(unmoved, legs) });
}
