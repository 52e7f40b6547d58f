/**
 * What final fields have led a thread to, where it is not ordered after the constructor's end.
 *
 * A read of such a field only notes its value as a root. What the roots lead to is marked when a race
 * asks, or once so many roots wait that they pay for the walk. The marks are kept on the holders, so
 * there is no limit to their number, and they go when the holders do.
 */
import { entryOf } from '../entry-of.js';
import type { Holder } from '../events/holder.js';
import type { ThreadRecord } from '../events/thread-record.js';
import type { Epoch } from '../events/epochs.js';

const MIN_WAITING_ROOTS = 1024;

/** What one thread sees through the final fields that one other thread has frozen. */
class View {
  roots: Root[] = [];
  /** The latest freeze among the roots. */
  latestFreeze: Epoch = 0;
  maxRoots = MIN_WAITING_ROOTS;
  /** Its reader has ended, so its marks mean nothing. */
  isOver = false;
}

interface Root {
  readonly holder: Holder;
  readonly frozenAt: Epoch;
}

/** A holder's part in a view. Each epoch is that of the latest such freeze, or 0. */
class Mark {
  /** A final field refers to the holder. */
  rootAt: Epoch = 0;
  /** The holder and all that it leads to are marked. */
  reachedAt: Epoch = 0;

  constructor(
    readonly view: View,
    public next: Mark | null,
  ) {}
}

function knownMark(holder: Holder, view: View): Mark | null {
  let mark = (holder.header?.frozenMarks ?? null) as Mark | null;
  while (mark !== null && mark.view !== view) mark = mark.next;
  return mark;
}

/** An object that every thread reads would otherwise keep a mark for each that there ever was. */
function withoutOutdated(first: Mark | null): Mark | null {
  let head = first;
  while (head?.view.isOver) head = head.next;
  for (let mark = head; mark !== null; mark = mark.next)
    while (mark.next?.view.isOver) mark.next = mark.next.next;
  return head;
}

function markOf(holder: Holder, view: View): Mark {
  const known = knownMark(holder, view);
  if (known !== null) return known;
  const notes = holder.notes();
  return (notes.frozenMarks = new Mark(view, withoutOutdated(notes.frozenMarks as Mark | null)));
}

/** The latest freeze goes first, so that no holder is walked twice. */
function markFromRoots(view: View): void {
  let walked = 0;
  for (const { holder: root, frozenAt } of view.roots.sort((a, b) => b.frozenAt - a.frozenAt)) {
    const pending = [root];
    for (let holder = pending.pop(); holder !== undefined; holder = pending.pop()) {
      const mark = markOf(holder, view);
      walked++;
      if (mark.reachedAt >= frozenAt) continue;
      mark.reachedAt = frozenAt;
      for (const next of holder.references()) pending.push(next);
    }
  }
  view.maxRoots = Math.max(MIN_WAITING_ROOTS, walked - view.roots.length);
  view.roots = [];
  view.latestFreeze = 0;
}

export class FrozenViews {
  /** By the reading thread, then the constructing one. */
  private readonly views = new Map<ThreadRecord, Map<ThreadRecord, View>>();

  has(reader: ThreadRecord, builder: ThreadRecord, frozenAt: Epoch, root: Holder): boolean {
    const view = this.views.get(reader)?.get(builder);
    return view !== undefined && (knownMark(root, view)?.rootAt ?? 0) >= frozenAt;
  }

  add(reader: ThreadRecord, builder: ThreadRecord, frozenAt: Epoch, root: Holder): void {
    const byBuilder = entryOf(this.views, reader, () => new Map<ThreadRecord, View>());
    const view = entryOf(byBuilder, builder, () => new View());
    markOf(root, view).rootAt = frozenAt;
    view.latestFreeze = Math.max(view.latestFreeze, frozenAt);
    if (view.roots.push({ holder: root, frozenAt }) > view.maxRoots) markFromRoots(view);
  }

  /** The roots would keep alive all that the thread has read. */
  readerEnded(reader: ThreadRecord): void {
    for (const view of this.views.get(reader)?.values() ?? []) {
      view.isOver = true;
      view.roots = [];
    }
    this.views.delete(reader);
  }

  /**
   * Whether the reader has been led to the holder by a final field whose freeze passes the test. If
   * a freeze does, so must its thread's later ones.
   */
  reaches(reader: ThreadRecord, holder: Holder, passes: (frozenAt: Epoch) => boolean): boolean {
    const isLateEnough = (frozenAt: Epoch): boolean => frozenAt !== 0 && passes(frozenAt);
    for (const view of this.views.get(reader)?.values() ?? []) {
      const mark = knownMark(holder, view);
      if (mark !== null && isLateEnough(Math.max(mark.rootAt, mark.reachedAt))) return true;
      if (!isLateEnough(view.latestFreeze)) continue;
      markFromRoots(view);
      if (isLateEnough(knownMark(holder, view)?.reachedAt ?? 0)) return true;
    }
    return false;
  }
}
