/** Puts threads, locks and stacks into the words of a report. Names are unique in the run. */
import type crypto from 'node:crypto';
import { createRequire } from 'node:module';
import { entryOf } from '../instrumentation/entry-of.js';
import { CURRENT_EDITION } from '../instrumentation/events/edition.js';
import { type HeldLock, realLocks } from '../instrumentation/events/held-locks.js';
import type { FieldInfo, Holder, SyncVariable } from '../instrumentation/events/holder.js';
import type { Accessor, Inspector } from '../instrumentation/events/inspector.js';
import type { Place, Site } from '../instrumentation/events/place.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import type { Bytecode, Stack, StackFrame, ThreadOrigin } from './findings.js';

const ID_DIGITS = 8;

export function findingId(...identity: string[]): string {
  // Loaded here, since a run with no finding would spend 15 ms on it.
  const { createHash }: typeof crypto = createRequire(import.meta.url)('node:crypto');
  return createHash('sha256').update(identity.join('\n')).digest('hex').slice(0, ID_DIGITS);
}

/** A `java.util.concurrent` lock is seen as its inner synchronizer, which users never meet. */
const SYNCHRONIZER = /^(java\.util\.concurrent\.[\w.]+)\$\w*Sync$/;

export function lockTypeName(lock: Holder): string {
  return lock.typeName().replace(SYNCHRONIZER, '$1');
}

export class Describer {
  private readonly threadNames = new Map<ThreadRecord, string>();
  private readonly takenNames = new Set<string>();
  private readonly objectNumbers = new WeakMap<Holder, number>();
  private readonly accessors = new Map<Site, Accessor | null>();
  private objectCount = 0;

  /** Without a live VM there is no inspector, and so no bytecode and fewer diagnoses. */
  constructor(
    readonly inspector?: Inspector,
    readonly edition = CURRENT_EDITION,
  ) {}

  thread(thread: ThreadRecord): string {
    let name = this.threadNames.get(thread);
    if (name === undefined) {
      name = thread.name();
      for (let copy = 2; this.takenNames.has(name); copy++) name = `${thread.name()} #${copy}`;
      this.takenNames.add(name);
      this.threadNames.set(thread, name);
    }
    return name;
  }

  origin(thread: ThreadRecord): ThreadOrigin {
    return {
      thread: this.thread(thread),
      startedBy: thread.startedBy === null ? null : this.thread(thread.startedBy),
      startedAt: thread.startedAt === null ? [] : this.stack(thread.startedAt),
    };
  }

  object(holder: Holder): string {
    const type = lockTypeName(holder);
    if (type.endsWith('.class')) return type;
    if (!this.objectNumbers.has(holder)) this.objectNumbers.set(holder, ++this.objectCount);
    return `${type}@${this.objectNumbers.get(holder)}`;
  }

  syncVariable({ kind, holder, index }: SyncVariable): string {
    if (holder === null) return kind === 'interrupt' ? 'an interrupt' : `a ${kind}`;
    if (kind === 'class-initialization') return `the initialization of ${this.object(holder)}`;
    if (kind === 'monitor') return `the lock of ${this.object(holder)}`;
    const field = holder.fieldAt(index);
    return field === null || field.jdk ? this.object(holder) : `volatile ${field.qualifiedName}`;
  }

  locks(locks: HeldLock | null): string[] {
    const names = realLocks(locks).map(
      ({ lock, mode }) => this.object(lock) + (mode === 'shared' ? ' (read)' : ''),
    );
    return [...new Set(names)];
  }

  /** The tests on the threads' stacks, or else those that the threads work for. */
  tests(sides: readonly { thread: ThreadRecord; place: Place }[]): string[] {
    const { inspector } = this;
    const onStacks = sides.flatMap(({ thread, place }) => inspector?.testAt(thread, place) ?? []);
    if (onStacks.length > 0) return onStacks;
    return sides.flatMap(({ thread }) => inspector?.testBehind(thread) ?? []);
  }

  /**
   * A method reference to JDK code keeps its hidden frame: it is the application's only line.
   * The scores of frames through which a framework calls a test are left out.
   */
  stack(place: Place): Stack {
    const frames: StackFrame[] = [];
    const sites = [...place.sites()];
    const test = sites.findLastIndex((site) => this.inspector?.isInTest(site));
    for (const site of test < 0 ? sites : sites.slice(0, test + 1)) {
      const frame = this.frame(site);
      const isOnlyBlame = !frame.jdk && frame.line !== null && frames.at(-1)?.jdk === true;
      if (!site.hidden || isOnlyBlame) frames.push(frame);
    }
    return frames;
  }

  /** The application's place that has called the accessors at `place`, or else `place` itself. */
  beyondAccessors(place: Place, which: 'generated' | 'all'): Place {
    const { site, parent } = place;
    if (site === null || place.applicationPlace !== place) return place;
    const accessor = entryOf(this.accessors, site, () => this.inspector?.accessorAt(site) ?? null);
    if (accessor === null || (accessor === 'written' && which === 'generated')) return place;
    const isCalledInSource = parent?.applicationPlace === parent && parent?.site?.hidden === false;
    return isCalledInSource ? this.beyondAccessors(parent, which) : place;
  }

  frame(site: Site): StackFrame {
    const jar = this.inspector?.jarOf(site);
    return jar === undefined ? site.frame() : { ...site.frame(), jar };
  }

  /** Of the application's innermost method. */
  bytecode(place: Place): { bytecode?: Bytecode } {
    const { site } = place.blamed;
    const bytecode = site === null ? undefined : this.inspector?.listingOf(site);
    return bytecode === undefined ? {} : { bytecode };
  }

  /** Names the application's innermost instruction in a way that survives unrelated edits. */
  stablePlace(place: Place): string {
    const { site } = place.blamed;
    if (site === null) return '';
    return `${this.inspector?.stableClassName(site) ?? site.frame().class} ${site.stableName()}`;
  }

  stableFieldName(field: FieldInfo): string {
    const { qualifiedName } = field;
    const owner = this.inspector?.stableClassName(field);
    return owner ? owner + qualifiedName.slice(qualifiedName.lastIndexOf('.')) : qualifiedName;
  }
}
