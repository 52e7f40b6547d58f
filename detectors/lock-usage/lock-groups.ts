/** Which locks are the application's concern, and the group that each belongs to. */
import { entryOf } from '../../instrumentation/entry-of.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import type { LockInspector } from '../../instrumentation/events/lock-inspector.js';
import {
  LOCKS_PACKAGE,
  SYNCHRONIZED_WRAPPER,
} from '../../instrumentation/policy/lock-or-message.js';
import { Mode } from '../../instrumentation/events/mode.js';
import type { Place, Site } from '../../instrumentation/events/place.js';
import { lockTypeName } from '../describer.js';
import type { LockGroup } from '../findings.js';
import { allocationOf, applicationFrame, GroupTally, LockTally } from './lock-tally.js';

const BOXED = /^java\.lang\.(?:Boolean|Byte|Character|Short|Integer|Long|Float|Double)$/;

export class LockGroups {
  readonly all: GroupTally[] = [];
  private readonly bySite = new Map<Site | null, Map<string, GroupTally>>();
  private readonly lockSites = new Map<Site | null, boolean>();

  constructor(
    private readonly inspector: LockInspector,
    private readonly slot: number,
  ) {}

  /** Undefined for a lock that has not been `taken` as the application's. */
  tallyOf(lock: Holder): LockTally | undefined {
    return lock.header?.states?.[this.slot] as LockTally | undefined;
  }

  /** Undefined for a lock inside one of the JDK's queues, formats or caches, which no user can change. */
  taken(lock: Holder, place: Place | null): LockTally | undefined {
    const known = this.tallyOf(lock);
    if (known !== undefined || place === null || !this.isApplications(lock, place)) return known;
    const group = this.groupOf(lock);
    group.firstTakenAt ??= applicationFrame(place);
    return ((lock.notes().states ??= [])[this.slot] = new LockTally(group));
  }

  /** The application took it, or made it: a `Vector` is locked by the JDK's code. */
  private isApplications(lock: Holder, place: Place): boolean {
    let taker = place;
    while (taker.parent !== null && this.isInLocksPackage(taker.site)) taker = taker.parent;
    if (taker.mode === Mode.application) return true;
    if (!taker.mode.checks) return false;
    return (
      allocationOf(lock).mode === Mode.application ||
      lock.typeName().startsWith(SYNCHRONIZED_WRAPPER)
    );
  }

  private isInLocksPackage(site: Site | null): boolean {
    return entryOf(
      this.lockSites,
      site,
      () => site?.frame().class.startsWith(LOCKS_PACKAGE) === true,
    );
  }

  private groupOf(lock: Holder): GroupTally {
    const type = lockTypeName(lock);
    const hazard = this.hazardOf(lock, type);
    // Whoever happens to load a class or fill the cache of boxes is not where those come from.
    const allocation = allocationOf(lock);
    const place = allocation.mode.orders ? allocation.applicationPlace : null;
    const site = place?.site ?? null;
    const byName = entryOf(this.bySite, site, () => new Map<string, GroupTally>());
    return entryOf(byName, `${type} ${hazard}`, () => {
      const group = new GroupTally(type, place ? applicationFrame(place) : undefined, hazard);
      this.all.push(group);
      return group;
    });
  }

  private hazardOf(lock: Holder, type: string): LockGroup['hazard'] {
    if (BOXED.test(type)) return 'boxed-value';
    return this.inspector.isInterned(lock) ? 'interned-string' : undefined;
  }
}
