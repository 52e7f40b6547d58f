/** Groups races into findings: one for each field, or each allocation site of arrays and JDK objects. */
import type { Race, RaceKind, RaceSide } from '../instrumentation/detector.js';
import type { FieldInfo, Holder } from '../instrumentation/holder.js';
import { outermostOwner } from '../instrumentation/ownership.js';
import type { Place, Site } from '../instrumentation/place.js';
import { type Describer, findingId } from './describer.js';
import type { DataRace, RacingAccess, RacingPair } from './findings.js';

/** Enough to show every place that needs the fix, without burying the first. */
const MAX_FURTHER_PAIRS = 20;

const STRENGTH: Readonly<Record<RaceKind, number>> = {
  'object-race': 0,
  'potential-race': 1,
  'data-race': 2,
};

interface Variable {
  readonly name: string;
  /** The array or JDK object. Null for an application's field. */
  readonly object: Holder | null;
  /** With the name, this tells one variable from another. */
  readonly key: FieldInfo | Site | null;
}

interface Group {
  readonly finding: { -readonly [Key in keyof DataRace]: DataRace[Key] };
  readonly seenSites: Map<Site | null, Set<Site | null>>;
  readonly seenLines: Set<string>;
  leadingLines: string;
  publishedCount: number;
}

/** The application's own instruction, where the stack has one. */
function blamedSite(place: Place): Site | null {
  return (place.applicationPlace ?? place).site;
}

function variableOf({ kind, holder, index }: Race): Variable {
  const field = holder.fieldAt(index);
  if (kind === 'object-race' && field?.jdk === false)
    return { name: holder.typeName(), object: null, key: null };
  if (field !== null && !field.jdk) return { name: field.qualifiedName, object: null, key: field };
  const outermost = outermostOwner(holder);
  const object = outermost.isArray() ? holder : outermost;
  const name = object.isArray() ? object.typeName() : object.jdkTypeName();
  return { name, object, key: blamedSite(object.origin) };
}

function linesOf({ earlier, later }: Race): string {
  const frames = [earlier, later].map(({ access }) => blamedSite(access.place)?.frame());
  return frames
    .map((frame) => `${frame?.class}:${frame?.line ?? frame?.method}`)
    .sort()
    .join();
}

export class RaceFindings {
  private readonly byKey = new Map<Variable['key'], Map<string, Group>>();
  private readonly byId = new Map<string, Group>();

  /** `publish` gets each finding at once, and again from `flush` if it has grown. */
  constructor(
    private readonly describer: Describer,
    private readonly publish: (finding: DataRace) => void,
  ) {}

  add(race: Race): void {
    const group = this.groupOf(race);
    const { finding } = group;
    finding.count++;
    if (!finding.detectors.includes(race.detector)) {
      finding.detectors = [...finding.detectors, race.detector];
    }
    const isFirst = finding.count === 1 || STRENGTH[race.kind] > STRENGTH[finding.kind];
    if (isFirst) this.leadWith(group, race);
    if (race.kind !== finding.kind) return;
    if (
      finding.explanation === undefined &&
      race.explain !== undefined &&
      linesOf(race) === group.leadingLines
    ) {
      finding.explanation = race.explain(this.describer);
    }
    const hasRoom = finding.furtherAccesses.length < MAX_FURTHER_PAIRS;
    if (hasRoom && this.isNewPair(group, race)) {
      finding.furtherAccesses = [...finding.furtherAccesses, this.describePair(race)];
    }
    if (isFirst) this.publishGroup(group);
  }

  /** A finding shows only pairs of its own kind, so a proven pair replaces the potential ones. */
  private leadWith(group: Group, race: Race): void {
    const { finding } = group;
    if (finding.kind !== race.kind) finding.accesses = this.describePair(race);
    if (finding.index !== undefined) finding.index = race.index;
    finding.kind = race.kind;
    finding.furtherAccesses = [];
    delete finding.explanation;
    group.leadingLines = linesOf(race);
    group.seenSites.clear();
    group.seenLines.clear();
    group.seenLines.add(group.leadingLines);
  }

  flush(): void {
    for (const group of this.byId.values()) {
      if (group.publishedCount < group.finding.count) this.publishGroup(group);
    }
  }

  private publishGroup(group: Group): void {
    group.publishedCount = group.finding.count;
    this.publish({ ...group.finding });
  }

  private groupOf(race: Race): Group {
    const variable = variableOf(race);
    let byName = this.byKey.get(variable.key);
    if (byName === undefined) this.byKey.set(variable.key, (byName = new Map<string, Group>()));
    let group = byName.get(variable.name);
    if (group === undefined) byName.set(variable.name, (group = this.groupById(variable, race)));
    return group;
  }

  /** Two class loaders' copies of a class have different fields and sites, but the same ids. */
  private groupById({ name, object }: Variable, race: Race): Group {
    const allocation = object === null ? '' : (blamedSite(object.origin)?.stableName() ?? '');
    const id = findingId('data-race', name, allocation);
    const known = this.byId.get(id);
    if (known !== undefined) return known;
    const finding: DataRace = {
      id,
      kind: race.kind,
      variable: name,
      detectors: [],
      accesses: this.describePair(race),
      ...(object?.isArray() ? { index: race.index } : {}),
      ...(object === null ? {} : { allocatedAt: this.describer.stack(object.origin) }),
      furtherAccesses: [],
      count: 0,
    };
    const group = {
      finding,
      seenSites: new Map(),
      seenLines: new Set<string>(),
      leadingLines: '',
      publishedCount: 0,
    };
    this.byId.set(id, group);
    return group;
  }

  /** Sites are compared first, since a race can repeat millions of times. */
  private isNewPair({ seenSites, seenLines }: Group, race: Race): boolean {
    const earlier = blamedSite(race.earlier.access.place);
    const later = blamedSite(race.later.access.place);
    const partners = seenSites.get(earlier) ?? new Set();
    if (partners.has(later)) return false;
    seenSites.set(earlier, partners.add(later));
    const lines = linesOf(race);
    if (seenLines.has(lines)) return false;
    seenLines.add(lines);
    return true;
  }

  private describePair({ earlier, later }: Race): RacingPair {
    return [this.describeSide(earlier), this.describeSide(later)];
  }

  private describeSide({ kind, thread, access }: RaceSide): RacingAccess {
    return {
      kind,
      ...this.describer.origin(thread),
      locks: this.describer.locks(access.locks),
      stack: this.describer.stack(access.place),
    };
  }
}
