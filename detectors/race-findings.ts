/** Groups races into findings: one for each field, or each allocation site of arrays and JDK objects. */
import { isSuppressed, type Race } from '../instrumentation/events/detector.js';
import { entryOf } from '../instrumentation/entry-of.js';
import type { Describer } from './describer.js';
import { isLeakedBy } from './diagnosis/publication.js';
import type { DataRace } from './findings.js';
import { RaceGroup } from './race-group.js';
import { type Identity, identityOf, type RacyVariable, variableOf } from './racy-variable.js';
import { SharedObjects } from './shared-objects.js';

export class RaceFindings {
  /** By field or place of allocation, and then by name. */
  private readonly identities = new WeakMap<object, Map<string, Identity>>();
  private readonly byId = new Map<string, RaceGroup>();
  /** The groups whose variable is a reference of the application's. */
  private readonly references: RaceGroup[] = [];
  private readonly objects = new SharedObjects();
  private readonly surroundings = new Map<RaceGroup, DataRace['surroundings']>();
  /** What was last published of each group, as JSON. */
  private readonly published = new Map<RaceGroup, string>();

  /**
   * `publish` gets each finding at once, and again from `flush` if it has changed. One that `isKnown`
   * goes without its surroundings, which take a search of the heap.
   */
  constructor(
    private readonly describer: Describer,
    private readonly publish: (finding: DataRace) => void,
    private readonly isKnown: (id: string) => boolean = () => false,
  ) {}

  add(race: Race): void {
    const group = this.groupOf(race);
    if (group.add(race)) this.publishIfChanged(group, false);
  }

  idOf(race: Race): string {
    return this.groupOf(race).id;
  }

  /** Whether the race's variable has a `data-race` that is suppressed no more than this race. */
  isProven(race: Race): boolean {
    const leading = this.byId.get(this.identify(variableOf(race)).id)?.leading;
    return leading?.kind === 'data-race' && (isSuppressed(race) || !isSuppressed(leading));
  }

  flush(): void {
    const groups = [...this.byId.values()];
    const leaking = new Set(groups.map(({ leakedThrough }) => leakedThrough));
    for (const group of groups) this.publishIfChanged(group, leaking.has(group));
  }

  private publishIfChanged(group: RaceGroup, leaksOthers: boolean): void {
    const surroundings = this.surroundings.get(group);
    const whole = this.objects.wholeOf(group.id);
    const finding = {
      ...group.finding(leaksOthers),
      ...(surroundings && { surroundings }),
      ...(whole && { whole }),
    };
    const json = JSON.stringify(finding);
    if (this.published.get(group) === json) return;
    this.published.set(group, json);
    this.publish(finding);
  }

  private identify(variable: RacyVariable): Identity {
    const key = variable.object?.origin.blamed ?? variable.field ?? this;
    let byName = this.identities.get(key);
    if (byName === undefined) this.identities.set(key, (byName = new Map()));
    return entryOf(byName, variable.name, () => identityOf(variable, this.describer));
  }

  /** Two class loaders' copies of a class have different fields and sites, but the same ids. */
  private groupOf(race: Race): RaceGroup {
    const variable = variableOf(race);
    const identity = this.identify(variable);
    return this.byId.get(identity.id) ?? this.newGroup(identity, variable, race);
  }

  private newGroup(identity: Identity, variable: RacyVariable, race: Race): RaceGroup {
    const { describer } = this;
    const group: RaceGroup = new RaceGroup(identity, variable, race, describer, (each) => {
      return this.leakBehind(each, group);
    });
    this.byId.set(identity.id, group);
    this.objects.add(identity.id, variable, race);
    const places = [race.earlier.access.place, race.later.access.place];
    const inspector = this.isKnown(identity.id) ? undefined : describer.inspector;
    this.surroundings.set(group, inspector?.surroundingsOf(race.holder, race.index, places));
    const isOwn = variable.field !== null || variable.object?.isArray() === true;
    if (isOwn && describer.inspector?.typeOf(race.holder, race.index) === 'reference') {
      this.references.push(group);
    }
    return group;
  }

  /** The first that fits is the outermost, since the reader came through that one first. */
  private leakBehind(race: Race, own: RaceGroup): RaceGroup | undefined {
    const { inspector } = this.describer;
    if (inspector === undefined) return undefined;
    for (const group of this.references) {
      if (group === own) break;
      if (isLeakedBy(race, group.latest, inspector)) return group;
    }
    return undefined;
  }
}
