/**
 * Finds the operations that two threads perform on one variable with nothing to order them. It is
 * also part of the state: Elmas, Qadeer and Tasiran keep each variable's lockset there, so that a
 * search which stops at a state it has seen loses no race. An access's lockset is the threads and
 * synchronization variables that are ordered after it, which clocks tell just as well.
 */
import { VectorClock } from '../../detectors/vector-clock.js';
import type {
  AccessHandler,
  AccessKind,
  Detector,
  DetectorDefinition,
} from '../../instrumentation/events/detector.js';
import { entryOf } from '../../instrumentation/entry-of.js';
import type { Holder, SyncVariable } from '../../instrumentation/events/holder.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { accessKey, siteKey } from '../../vm/search/racy-accesses.js';
import { Hash } from '../../vm/search/heap-hash.js';
import type { StateHash } from '../../vm/search/state-hash.js';
import { type Operation, Whole } from '../../vm/search/strategy.js';
import { isReading } from '../strategies/moves.js';

interface Stamp {
  readonly operation: Operation;
  readonly threadId: number;
  readonly time: number;
}

type ConflictHandler = (operation: Operation) => void;

interface History {
  write: Stamp | null;
  readonly reads: Map<number, Stamp>;
}

/** Only a cache: a place's key never changes. */
const KEYS = new WeakMap<Place, string>();

/** Operations with one key are all independent, or all contended. */
export function keyOf({ kind, place, holder, index, isPlain }: Operation): string {
  if (isPlain) return accessKey(holder as Holder, index, place);
  if (kind === 'initialize') return `initialize ${holder?.typeName()}`;
  if (!KEYS.has(place))
    KEYS.set(place, `${siteKey(place.site)} ${siteKey(place.applicationPlace?.site ?? null)}`);
  return KEYS.get(place) as string;
}

function tick(clock: VectorClock, { id }: ThreadRecord): void {
  clock.set(id, clock.get(id) + 1);
}

function follows(clock: VectorClock, { threadId, time }: Stamp): boolean {
  return clock.get(threadId) >= time;
}

function locksetOf(stamp: Stamp, locks: readonly { clock: VectorClock; name: Hash }[]): Hash {
  const lockset = new Hash();
  for (const { clock, name } of locks) if (follows(clock, stamp)) lockset.addUnordered(name);
  return lockset;
}

export class AccessHistory implements Detector {
  readonly variables = new Map<Holder | null, Map<number, History>>();
  private readonly threads = new Map<ThreadRecord, VectorClock>();
  private readonly released = new Map<SyncVariable, VectorClock>();

  readonly definition: DetectorDefinition = {
    name: 'access-history',
    wordsPerVariable: 0,
    create: () => this,
  };

  /** A checkpoint restores this object's fields, and so leaves what a closure holds as it is. */
  readonly listen: (onConflict: ConflictHandler) => void;
  private readonly onConflict: ConflictHandler;

  constructor() {
    let handler: ConflictHandler | undefined;
    this.listen = (onConflict) => void (handler = onConflict);
    this.onConflict = (operation) => handler?.(operation);
  }

  /** Called before the operation, and so before whatever it acquires. */
  note(thread: ThreadRecord, operation: Operation): void {
    const history = this.historyOf(operation);
    const clock = this.clockOf(thread);
    const stamp = { operation, threadId: thread.id, time: clock.get(thread.id) };
    const isWrite = !isReading(operation);
    for (const earlier of [history.write, ...(isWrite ? history.reads.values() : [])]) {
      if (earlier === null || follows(clock, earlier)) continue;
      this.onConflict(earlier.operation);
      this.onConflict(operation);
    }
    if (!isWrite) return void history.reads.set(thread.id, stamp);
    history.write = stamp;
    history.reads.clear();
  }

  /** Adds the lockset of each access that the state's variables remember. */
  addTo(state: StateHash): void {
    const locks = [...this.released].flatMap(([variable, clock]) => {
      const number = variable.holder === null ? -1 : state.numberOf(variable.holder);
      if (number === undefined) return [];
      return {
        clock,
        name: new Hash().addInt(number).addInt(variable.index).addText(variable.kind),
      };
    });
    for (const [thread, clock] of this.threads)
      locks.push({ clock, name: new Hash().addInt(thread.id) });
    for (const [holder, histories] of this.variables) {
      const number = holder === null ? -1 : state.numberOf(holder);
      if (number === undefined) continue;
      for (const [index, { write, reads }] of histories) {
        for (const stamp of [...(write ? [write] : []), ...reads.values()]) {
          const lockset = locksetOf(stamp, locks)
            .addInt(number)
            .addInt(index)
            .addInt(stamp.threadId);
          state.addUnordered(lockset.addText(keyOf(stamp.operation)).addText(stamp.operation.kind));
        }
      }
    }
  }

  readonly read = this.accessHandler('read');
  readonly write = this.accessHandler('write');

  release(thread: ThreadRecord, variable: SyncVariable): void {
    const clock = this.clockOf(thread);
    entryOf(this.released, variable, () => new VectorClock()).join(clock);
    tick(clock, thread);
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    const clock = new VectorClock();
    tick(clock, child);
    this.threads.set(child, clock);
    if (parent === null) return;
    clock.join(this.clockOf(parent));
    tick(this.clockOf(parent), parent);
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    this.clockOf(thread).join(this.clockOf(ended));
  }

  isOrdered(): boolean {
    return true;
  }

  /** A thread that finds a class initialized could have been the one to do it. */
  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    const clock = this.clockOf(thread);
    if (variable.kind === 'class-initialization') {
      const stamp = this.variables.get(variable.holder)?.get(Whole.initialization)?.write;
      if (stamp && !follows(clock, stamp)) this.onConflict(stamp.operation);
    }
    const released = this.released.get(variable);
    if (released !== undefined) clock.join(released);
  }

  private accessHandler(kind: AccessKind): AccessHandler {
    return (thread, _cells, _at, { place }, holder, index) =>
      this.note(thread, { kind, place, holder, index, isPlain: true });
  }

  private clockOf(thread: ThreadRecord): VectorClock {
    return this.threads.get(thread) as VectorClock;
  }

  private historyOf({ holder, index }: Operation): History {
    const histories = entryOf(this.variables, holder, () => new Map<number, History>());
    return entryOf(histories, index, () => ({ write: null, reads: new Map() }));
  }
}
