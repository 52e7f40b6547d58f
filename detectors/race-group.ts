/** All the races on one variable, and the finding that stands for them. */
import { isSuppressed, type Race, type RaceKind } from '../instrumentation/events/detector.js';
import type { Place, Site } from '../instrumentation/events/place.js';
import { explainAccident } from './accident.js';
import type { Describer } from './describer.js';
import { diagnoseRace } from './diagnosis/diagnose-race.js';
import { type Evidence, type PairEvidence, pairEvidence } from './diagnosis/evidence.js';
import type { DataRace, Diagnosis, RacingPair } from './findings.js';
import { describeLeadingPair, describePair } from './racing-pair.js';
import { holdingField, type Identity, type RacyVariable, variableOf } from './racy-variable.js';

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

/** The same lines can be suppressed under one caller and not under another. */
function linesOf(race: Race, describer: Describer): string {
  const lineOf = (place: Place): string => {
    const frame = describer.beyondAccessors(place, 'generated').blamed.site?.frame();
    return `${frame?.class}:${frame?.line ?? frame?.method}`;
  };
  const lines = [race.earlier, race.later].map(({ access }) => lineOf(access.place));
  return [...lines.sort(), isSuppressed(race)].join();
}

/** The races of one kind. A finding shows only its strongest, so a proven race starts afresh. */
class Sightings {
  readonly furtherAccesses: RacingPair[] = [];
  readonly evidence: PairEvidence[] = [];
  readonly leaks = new Set<RaceGroup | undefined>();
  leadingLines: string;
  explanation: string | undefined;
  private readonly seenSites = new Map<Site | null, Set<Site | null>>();
  private readonly suppressedSites = new Map<Site | null, Set<Site | null>>();
  private readonly seenLines = new Set<string>();

  constructor(
    public leading: Race,
    public accesses: RacingPair,
    private readonly describer: Describer,
  ) {
    this.leadingLines = linesOf(leading, describer);
    this.seenLines.add(this.leadingLines);
  }

  /** The pair that led so far becomes the first of the further ones. */
  leadWith(race: Race, accesses: RacingPair): void {
    if (this.furtherAccesses.unshift(this.accesses) > MAX_FURTHER_PAIRS) this.furtherAccesses.pop();
    this.leading = race;
    this.accesses = accesses;
    this.explanation = undefined;
    this.leadingLines = linesOf(race, this.describer);
    this.seenLines.add(this.leadingLines);
  }

  /** Sites are compared first, since a race can repeat millions of times. */
  isNewPairOfSites(race: Race): boolean {
    const first = this.describer.beyondAccessors(race.earlier.access.place, 'all').blamed.site;
    const second = this.describer.beyondAccessors(race.later.access.place, 'all').blamed.site;
    const seen = isSuppressed(race) ? this.suppressedSites : this.seenSites;
    const partners = seen.get(first) ?? new Set();
    if (partners.has(second)) return false;
    seen.set(first, partners.add(second));
    return true;
  }

  isNewPairOfLines(race: Race): boolean {
    const lines = linesOf(race, this.describer);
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
  private heldIn: string | undefined;

  constructor(
    private readonly identity: Identity,
    private readonly variable: RacyVariable,
    first: Race,
    private readonly describer: Describer,
    private readonly findLeak: LeakFinder,
  ) {
    this.latest = first;
    this.sightings = new Sightings(first, describeLeadingPair(first, describer), describer);
  }

  get id(): string {
    return this.identity.id;
  }

  /** The race that the finding shows in full: the first that is not suppressed, if there is one. */
  get leading(): Race {
    return this.sightings.leading;
  }

  /** The racy reference that explains every one of this group's races. */
  get leakedThrough(): RaceGroup | undefined {
    const { leaks } = this.sightings;
    return leaks.size === 1 ? [...leaks][0] : undefined;
  }

  /** What a diagnosis calls the variable. */
  private get subject(): string {
    const { name, object } = this.variable;
    if (object === null) return name;
    return `${object.isArray() ? 'an element of ' : ''}${this.heldIn ?? `the ${name}`}`;
  }

  /** Returns whether this is news: the race now leads the finding. */
  add(race: Race): boolean {
    this.count++;
    if (!this.detectors.includes(race.detector)) this.detectors.push(race.detector);
    const gain = STRENGTH[race.kind] - STRENGTH[this.sightings.leading.kind];
    if (gain < 0) return false;
    if (gain > 0)
      this.sightings = new Sightings(
        race,
        describeLeadingPair(race, this.describer),
        this.describer,
      );
    const endsSuppression = isSuppressed(this.leading) && !isSuppressed(race);
    if (endsSuppression) this.sightings.leadWith(race, describeLeadingPair(race, this.describer));
    this.latest = race;
    this.noteTests(race);
    this.explainBy(race);
    if (this.sightings.isNewPairOfSites(race)) this.record(race);
    return this.count === 1 || gain > 0 || endsSuppression;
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
      ...(this.heldIn !== undefined && { heldIn: this.heldIn }),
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
    if (explain !== undefined && linesOf(race, this.describer) === sightings.leadingLines)
      sightings.explanation = explain(this.describer);
  }

  private record(race: Race): void {
    const { sightings } = this;
    const { evidence, leaks, furtherAccesses } = sightings;
    const { object } = variableOf(race);
    const { inspector } = this.describer;
    if (object && inspector) this.heldIn ??= holdingField(object, race, inspector);
    if (sightings.isNewPairOfLines(race) && furtherAccesses.length < MAX_FURTHER_PAIRS)
      furtherAccesses.push(describePair(race, this.describer));
    if (race.kind === 'object-race' || evidence.length === MAX_EVIDENCE_PAIRS) return;
    evidence.push(pairEvidence(race, this.describer));
    if (!leaks.has(undefined)) leaks.add(this.findLeak(race));
  }

  private diagnose(leaksOthers: boolean): Diagnosis | undefined {
    const { name, object } = this.variable;
    const { holder, index } = this.latest;
    const { inspector } = this.describer;
    if (this.sightings.evidence.length === 0) return undefined;
    const objectForm: Evidence['form'] = object?.isArray() ? 'element' : 'jdk-object';
    return diagnoseRace({
      variable: this.subject,
      className: name,
      form: object === null ? 'field' : objectForm,
      type: inspector?.typeOf(holder, index),
      refersToImmutable: inspector?.refersToImmutable(holder, index),
      refersToFinalsOnly: inspector?.refersToFinalsOnly(holder, index),
      pairs: this.sightings.evidence,
      leakedThrough: this.leakedThrough?.subject,
      leaksOthers,
    });
  }
}
