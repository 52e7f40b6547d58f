/**
 * What a call into omitted classes reaches. A call is recorded in stretches, each of which ends at
 * the thread's next recorded event or at a thread switch. So no two stretches overlap in the trace.
 */
import type { Holder, SyncVariable } from '../../events/holder.js';
import type { Boundary } from '../../events/listener.js';
import type { Place } from '../../events/place.js';
import { matcher } from '../../filters/scope.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import { MAX_LIST } from '../format.js';

export class Stretch {
  /** With whether it changed each. Locking an object changes it. */
  readonly objects = new Map<Holder, boolean>();
  /** With whether it released each. */
  readonly variables = new Map<SyncVariable, boolean>();

  constructor(
    readonly thread: ThreadRecord,
    readonly caller: Place,
  ) {}
}

export class OmittedCalls implements Boundary {
  private readonly classes: RegExp;
  /** The threads that are inside, with the place from which each came. */
  private readonly callers = new Map<ThreadRecord, Place>();
  private readonly hiddenLocks = new Map<ThreadRecord, Holder[]>();
  private stretch: Stretch | null = null;

  constructor(
    patterns: readonly string[],
    private readonly write: (stretch: Stretch) => void,
  ) {
    this.classes = matcher(patterns);
  }

  encloses(className: string): boolean {
    return this.classes.test(className);
  }

  isInside(thread: ThreadRecord): boolean {
    return this.callers.has(thread);
  }

  cross(thread: ThreadRecord, caller: Place): void {
    if (!this.callers.delete(thread)) this.callers.set(thread, caller);
  }

  /** Returns false, having done nothing, if the thread is outside. */
  takesObject(thread: ThreadRecord, holder: Holder, changes: boolean): boolean {
    const objects = this.stretchOf(thread)?.objects;
    if (objects !== undefined && (changes || !objects.has(holder))) objects.set(holder, changes);
    return objects !== undefined;
  }

  takesLock(thread: ThreadRecord, lock: Holder): boolean {
    const isTaken = this.takesObject(thread, lock, true);
    if (isTaken) this.hiddenLocks.set(thread, [...(this.hiddenLocks.get(thread) ?? []), lock]);
    return isTaken;
  }

  /** A lock may be taken on one side and left on the other. It stays on the side that took it. */
  takesUnlock(thread: ThreadRecord, lock: Holder): boolean {
    const hidden = this.hiddenLocks.get(thread) ?? [];
    if (!hidden.includes(lock)) return false;
    hidden.splice(hidden.lastIndexOf(lock), 1);
    return this.takesObject(thread, lock, true);
  }

  takesVariable(thread: ThreadRecord, variable: SyncVariable, releases: boolean): boolean {
    const variables = this.stretchOf(thread)?.variables;
    variables?.set(variable, releases || variables.get(variable) === true);
    return variables !== undefined;
  }

  endStretch(): void {
    const { stretch } = this;
    this.stretch = null;
    if (stretch !== null) this.write(stretch);
  }

  private stretchOf(thread: ThreadRecord): Stretch | undefined {
    const caller = this.callers.get(thread);
    if (caller === undefined) return undefined;
    const { stretch } = this;
    const hasRoom = stretch !== null && stretch.objects.size + stretch.variables.size < MAX_LIST;
    if (hasRoom && stretch.thread === thread) return stretch;
    this.endStretch();
    return (this.stretch = new Stretch(thread, caller));
  }
}
