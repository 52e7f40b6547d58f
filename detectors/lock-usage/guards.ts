/**
 * The lock that always guarded a field. Only accesses that start and join leave unordered count, and
 * none in a constructor or a static initializer: checkers of `@GuardedBy` exempt those too.
 */
import { entryOf } from '../../instrumentation/entry-of.js';
import { heldLocks } from '../../instrumentation/events/held-locks.js';
import type { FieldInfo, Holder } from '../../instrumentation/events/holder.js';
import type { LockInspector } from '../../instrumentation/events/lock-inspector.js';
import type { Access, Site } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { LockUsage } from '../findings.js';
import { intersection, type Lockset, protectingLocks } from '../locksets.js';
import type { LockGroups } from './lock-groups.js';
import type { GroupTally } from './lock-tally.js';
import type { Epoch } from '../../instrumentation/events/epochs.js';

/** A variable remembers this many threads, so that an access costs the same among thousands. */
const MAX_VISITS = 8;

/** One thread's accesses to a variable, between two of the times that it starts another. */
interface Visit {
  readonly thread: ThreadRecord;
  epoch: Epoch;
  locks: Lockset;
  hasWritten: boolean;
}

export class VariableGuard {
  readonly visits: Visit[] = [];
  /** Null until two visits have overlapped. */
  locks: Lockset | null = null;
}

/** A field has one kind of guard for all its objects: each object itself, or a lock of one group. */
type Guard = 'this' | GroupTally;

class FieldGuard {
  candidates: Guard[] | null = null;
  isWritten = false;
  readonly expressions = new Map<Guard, string>([['this', 'this']]);
}

export interface StartsAndJoins {
  isOrdered(epoch: Epoch, thread: ThreadRecord): boolean;
  /** The last epoch that the thread ended by starting another. */
  lastStart(thread: ThreadRecord): number;
}

export class Guards {
  private readonly fields = new Map<FieldInfo, FieldGuard>();
  private readonly initializers = new Map<Site | null, boolean>();
  private readonly sitesSeenLocked = new Set<Site | null>();

  constructor(
    private readonly order: StartsAndJoins,
    private readonly groups: LockGroups,
    private readonly inspector: LockInspector,
  ) {}

  isExempt({ place: { site } }: Access): boolean {
    return entryOf(this.initializers, site, () => site?.frame().method.startsWith('<') === true);
  }

  access(
    variable: VariableGuard,
    thread: ThreadRecord,
    access: Access,
    isWrite: boolean,
    holder: Holder,
    index: number,
  ): void {
    const field = this.guardOf(holder.fieldAt(index) as FieldInfo);
    if (field.isWritten && field.candidates?.length === 0) return;
    if (access.locks !== null) this.learnExpressions(field, access, holder, index);
    const locks = protectingLocks(access, isWrite);
    const before = variable.locks;
    for (const visit of variable.visits) {
      if (this.order.isOrdered(visit.epoch, thread)) continue;
      variable.locks = intersection(variable.locks ?? locks, intersection(visit.locks, locks));
      field.isWritten ||= isWrite || visit.hasWritten;
    }
    if (variable.locks !== null && variable.locks.length !== before?.length) {
      const guards = variable.locks.flatMap((lock) => this.guardFor(lock, holder) ?? []);
      field.candidates = (field.candidates ?? guards).filter((each) => guards.includes(each));
    }
    this.visit(variable.visits, { thread, epoch: thread.epoch, locks, hasWritten: isWrite });
  }

  /** Of several locks that were always held, the innermost. */
  summary(): Pick<LockUsage, 'guardedFields' | 'unguardedFields'> {
    const guarded = [...this.fields].flatMap(([info, { candidates, isWritten, expressions }]) => {
      const guard = candidates?.at(-1);
      if (guard === undefined || !isWritten) return [];
      const expression = expressions.get(guard);
      const lock = expression ?? describe(guard as GroupTally);
      return { field: info.qualifiedName, lock, isExpression: expression !== undefined };
    });
    const unguarded = [...this.fields].filter(
      ([, each]) => each.isWritten && !each.candidates?.length,
    );
    return {
      guardedFields: guarded.sort((a, b) => (a.field < b.field ? -1 : 1)),
      unguardedFields: unguarded.map(([info]) => info.qualifiedName).sort(),
    };
  }

  private visit(visits: Visit[], visit: Visit): void {
    const since = this.order.lastStart(visit.thread);
    const own = visits.find(({ thread, epoch }) => thread === visit.thread && epoch > since);
    if (own === undefined) {
      if (visits.push(visit) > MAX_VISITS) visits.shift();
      return;
    }
    own.epoch = visit.epoch;
    own.locks = intersection(own.locks, visit.locks);
    own.hasWritten ||= visit.hasWritten;
  }

  /** Asks only at a site's first access under a lock, which is also when a trace's recorder does. */
  private learnExpressions(field: FieldGuard, access: Access, holder: Holder, index: number): void {
    if (this.sitesSeenLocked.has(access.place.site)) return;
    this.sitesSeenLocked.add(access.place.site);
    for (const { lock } of heldLocks(access.locks)) {
      const guard = this.guardFor(lock, holder);
      if (guard === undefined || field.expressions.has(guard)) continue;
      const expression = this.inspector.lockExpression(holder, index, lock);
      if (expression !== undefined) field.expressions.set(guard, expression);
    }
  }

  private guardFor(lock: Holder, holder: Holder): Guard | undefined {
    return lock === holder ? 'this' : this.groups.tallyOf(lock)?.group;
  }

  private guardOf(info: FieldInfo): FieldGuard {
    return entryOf(this.fields, info, () => new FieldGuard());
  }
}

function describe({ type, allocatedAt }: GroupTally): string {
  if (allocatedAt === undefined) return type;
  return `the ${type} made at ${allocatedAt.file ?? allocatedAt.class}:${allocatedAt.line ?? '?'}`;
}
