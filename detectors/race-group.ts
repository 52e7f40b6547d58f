/** All the races on one variable, and the finding that stands for them. */
import type { Race, RaceKind } from '../instrumentation/events/detector.js';
import type { Place, Site } from '../instrumentation/events/place.js';
import { explainAccident } from './accident.js';
import type { Describer } from './describer.js';
import { diagnoseRace } from './diagnosis/diagnose-race.js';
import { type Evidence, type PairEvidence, pairEvidence } from './diagnosis/evidence.js';
import type { DataRace, Diagnosis, RacingPair } from './findings.js';
import { describeLeadingPair, describePair } from './racing-pair.js';
import type { Identity, RacyVariable } from './racy-variable.js';

/** Enough to show every place that needs the fix, without burying the first. */
const MAX_FURTHER_PAIRS = 20;
/** A line holds several instructions, so the diagnosis looks at more pairs than are shown. */
const MAX_EVIDENCE_PAIRS = 100;

const STRENGTH: Readonly<Record<RaceKind, number>> = {
  'object-race': 0,
  'potential-race': 1,
  'data-race': 2,
};

/** Finds the group of the racy reference that explains a race, if one does. */
export type LeakFinder = (race: Race) => RaceGroup | undefined;

/** Whether the user's suppressions match a pair of accesses to the named variable. */
export type PairFilter = (variable: string, pair: RacingPair) => boolean;

function linesOf({ earlier, later }: Race): string {
  const lineOf = (place: Place): string => {
    const frame = place.blamed.site?.frame();
    return `${frame?.class}:${frame?.line ?? frame?.method}`;
  };
  return [lineOf(earlier.access.place), lineOf(later.access.place)].sort().join();
}

/** The races of one kind. A finding shows only its strongest, so a proven race starts afresh. */
class Sightings {
  readonly furtherAccesses: RacingPair[] = [];
  readonly evidence: PairEvidence[] = [];
  readonly leaks = new Set<RaceGroup | undefined>();
  readonly leadingLines: string;
  explanation: string | undefined;
  private readonly seenSites = new Map<Site | null, Set<Site | null>>();
  private readonly seenLines = new Set<string>();

  constructor(
    readonly leading: Race,
    readonly accesses: RacingPair,
  ) {
    this.leadingLines = linesOf(leading);
    this.seenLines.add(this.leadingLines);
  }

  /** Sites are compared first, since a race can repeat millions of times. */
  isNewPairOfSites({ earlier, later }: Race): boolean {
    const first = earlier.access.place.blamed.site;
    const second = later.access.place.blamed.site;
    const partners = this.seenSites.get(first) ?? new Set();
    if (partners.has(second)) return false;
    this.seenSites.set(first, partners.add(second));
    return true;
  }

  isNewPairOfLines(race: Race): boolean {
    const lines = linesOf(race);
    const isNew = !this.seenLines.has(lines);
    this.seenLines.add(lines);
    return isNew;
  }
}

export class RaceGroup {
  /** Its holder is the one that a reader has most recently been through. */
  latest: Race;
  private readonly detectors: string[] = [];
  private readonly tests = new Set<string>();
  private sightings: Sightings;
  private count = 0;

  constructor(
    private readonly identity: Identity,
    private readonly variable: RacyVariable,
    first: Race,
    private readonly describer: Describer,
    private readonly isSuppressed: PairFilter,
    private readonly findLeak: LeakFinder,
  ) {
    this.latest = first;
    this.sightings = new Sightings(first, describeLeadingPair(first, describer));
  }

  get id(): string {
    return this.identity.id;
  }

  /** The racy reference that explains every one of this group's races. */
  get leakedThrough(): RaceGroup | undefined {
    const { leaks } = this.sightings;
    return leaks.size === 1 ? [...leaks][0] : undefined;
  }

  /** Returns whether this is news: the first race, or the first of a stronger kind. */
  add(race: Race): boolean {
    this.count++;
    if (!this.detectors.includes(race.detector)) this.detectors.push(race.detector);
    const gain = STRENGTH[race.kind] - STRENGTH[this.sightings.leading.kind];
    if (gain < 0) return false;
    if (gain > 0) this.sightings = new Sightings(race, describeLeadingPair(race, this.describer));
    this.latest = race;
    this.noteTests(race);
    this.explainBy(race);
    if (this.sightings.isNewPairOfSites(race)) this.record(race);
    return this.count === 1 || gain > 0;
  }

  finding(leaksOthers: boolean): DataRace {
    const { name, object, field } = this.variable;
    const { leading, accesses, furtherAccesses, explanation } = this.sightings;
    const diagnosis = this.diagnose(leaksOthers);
    const isLazyInit = field !== null && this.describer.inspector?.hasAnnotation(field, 'LazyInit');
    return {
      ...this.identity,
      kind: leading.kind,
      variable: name,
      detectors: [...this.detectors],
      ...(explanation !== undefined && { explanation }),
      accesses,
      ...(object?.isArray() && { index: leading.index }),
      ...(object !== null && { allocatedAt: this.describer.stack(object.origin) }),
      furtherAccesses: [...furtherAccesses],
      count: this.count,
      ...(diagnosis && { diagnosis }),
      ...(this.leakedThrough && { publishedBy: this.leakedThrough.id }),
      ...(isLazyInit && { lazyInit: true }),
      ...(this.tests.size > 0 && { tests: [...this.tests] }),
    };
  }

  private noteTests({ earlier, later }: Race): void {
    const sides = [earlier, later].map(({ thread, access }) => ({ thread, place: access.place }));
    for (const test of this.describer.tests(sides)) this.tests.add(test);
  }

  private explainBy(race: Race): void {
    const { sightings } = this;
    if (sightings.explanation !== undefined) return;
    const explain = explainAccident(race) ?? race.explain?.bind(race);
    if (explain !== undefined && linesOf(race) === sightings.leadingLines)
      sightings.explanation = explain(this.describer);
  }

  private record(race: Race): void {
    const { sightings } = this;
    const { evidence, leaks } = sightings;
    if (sightings.isNewPairOfLines(race)) this.addPair(race);
    if (race.kind === 'object-race' || evidence.length === MAX_EVIDENCE_PAIRS) return;
    evidence.push(pairEvidence(race, this.describer));
    if (!leaks.has(undefined)) leaks.add(this.findLeak(race));
  }

  /** A full list still takes the first pair that is not suppressed, since that one fails the run. */
  private addPair(race: Race): void {
    const { accesses, furtherAccesses } = this.sightings;
    const isSuppressed = (pair: RacingPair): boolean => this.isSuppressed(this.variable.name, pair);
    const hasRoom = furtherAccesses.length < MAX_FURTHER_PAIRS;
    if (!hasRoom && ![accesses, ...furtherAccesses].every(isSuppressed)) return;
    const pair = describePair(race, this.describer);
    if (hasRoom || !isSuppressed(pair)) furtherAccesses.push(pair);
  }

  private diagnose(leaksOthers: boolean): Diagnosis | undefined {
    const { name, object } = this.variable;
    const { holder, index } = this.latest;
    const { inspector } = this.describer;
    if (this.sightings.evidence.length === 0) return undefined;
    const objectForm: Evidence['form'] = object?.isArray() ? 'element' : 'jdk-object';
    return diagnoseRace({
      variable: name,
      form: object === null ? 'field' : objectForm,
      type: inspector?.typeOf(holder, index),
      refersToImmutable: inspector?.refersToImmutable(holder, index),
      pairs: this.sightings.evidence,
      leakedThrough: this.leakedThrough?.variable.name,
      leaksOthers,
    });
  }
}
