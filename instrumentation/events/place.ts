/**
 * A place is an instruction together with the calls that led to it: a node of the calling-context
 * tree. Every Java call is handed its caller's place, so keeping a whole stack, for an exception or
 * for an access that may race later, is keeping one pointer.
 */
import type { HeldLock, OptimisticMode } from './held-locks.js';
import { Mode, Role } from './mode.js';

export interface SourceFrame {
  readonly class: string;
  readonly method: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly jdk: boolean;
}

/** An instruction, as the instrumentation sees it. */
export interface Site {
  readonly role: Role;
  /** A small number that no other site of the same method has. */
  readonly slot: number;
  /** True in code that stack traces leave out, such as a lambda's forwarding method. */
  readonly hidden: boolean;
  frame(): SourceFrame;
  /** A name for the site that survives moved lines and renumbered lambdas. */
  stableName(): string;
}

/** Where an access was made, and under which locks. */
export class Access {
  constructor(
    readonly place: Place,
    readonly locks: HeldLock | null,
  ) {}

  /** The innermost optimistic read that its thread was in. It means nothing for a write. */
  get speculation(): OptimisticMode | null {
    return this.locks === null ? null : this.locks.speculation;
  }
}

/** What the user's suppressions say of a place's stack. */
export enum RuleMatch {
  Unknown,
  None,
  /** A rule names one of its frames, but not where that frame stands. */
  Mentioned,
  Suppressed,
}

/** Some 50 MB of places. Deep recursion alone can make millions of distinct stacks. */
const MAX_REMEMBERED = 250_000;
/** After this many places that could not be remembered, the program has probably moved on. */
const FORGET_AFTER = 2_000_000;

/** Recursion is seen through so many methods, and is deep once folding it saves so many frames. */
const RECURSION = { period: 6, deep: 8 };

const NO_CHILDREN: (Place | null)[] = [null];
/** A slice of this has no room to spare, unlike an array that has grown. */
const EMPTY_SLOTS: (Place | null)[] = Array.from({ length: 64 }, () => null);

export class Place {
  readonly depth: number;
  /** The innermost place in application code: this one or a caller. */
  readonly applicationPlace: Place | null;
  /** By slot. Methods called from one virtual call share slots, and are chained by `sibling`. */
  private children = NO_CHILDREN;
  private sibling: Place | null = null;
  /** A small number that tends to differ from those of other places. */
  readonly hash: number;
  /** Whether the next call with the same stack is likely to find it again. */
  remembered = false;
  /** Whether the field that it accesses, or what it allocates, is counted in `shared-variables.ts`. */
  isShared = false;
  /** The same stack with each recursion gone round only once. Null where that is this one, or is not known. */
  private folded: Place | null = null;
  private lastAccess: Access | null = null;
  /** The `span` filter's slots, for an access to a field and to an element at this place. */
  transition: unknown = null;
  sweep: unknown = null;
  /** Where there are suppressions, it is known before an access here is checked. */
  ruleMatch = RuleMatch.Unknown;

  /** Only a root has no site. */
  constructor(
    private readonly tree: PlaceTree,
    readonly parent: Place | null,
    readonly site: Site | null,
    readonly mode: Mode,
  ) {
    this.hash = parent === null ? 0 : (parent.hash * 13 + (site as Site).slot + 1) & 0xffff;
    this.depth = parent === null ? 0 : parent.depth + 1;
    this.applicationPlace = mode === Mode.application ? this : (parent?.applicationPlace ?? null);
  }

  /** Whom a report holds responsible: the application's innermost place, where the stack has one. */
  get blamed(): Place {
    return this.applicationPlace ?? this;
  }

  get isSuppressed(): boolean {
    return this.ruleMatch === RuleMatch.Suppressed;
  }

  /**
   * What a shadow keeps for an access here. A walk of a large tree has a stack for every node, and
   * those would take many times the memory of the tree.
   */
  get abridged(): Place {
    const { folded } = this;
    return folded !== null && this.depth - folded.depth >= RECURSION.deep ? folded : this;
  }

  /** The place of `site`, in a method that was called from here. */
  child(site: Site): Place {
    const { children } = this;
    const first = site.slot < children.length ? children[site.slot] : null;
    return first !== null && first.site === site ? first : this.findChild(site, first);
  }

  /** A place from which the VM calls into the JDK for its own purposes. */
  forHousekeeping(): Place {
    return this.mode.orders ? this.child(HOUSEKEEPING_SITE) : this;
  }

  accessUnder(locks: HeldLock | null): Access {
    const last = this.lastAccess;
    if (last !== null && last.locks === locks) return last;
    return (this.lastAccess = new Access(this, locks));
  }

  /** The sites of this stack, innermost first. */
  *sites(): Generator<Site> {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the walk starts here
    for (let place: Place | null = this; place !== null; place = place.parent) {
      if (place.site !== null && place.site !== HOUSEKEEPING_SITE) yield place.site;
    }
  }

  private findChild(site: Site, first: Place | null): Place {
    for (let known = first; known !== null; known = known.sibling) {
      if (known.site === site) return known;
    }
    const child = new Place(this.tree, this, site, this.mode.callees[site.role]);
    if (this.tree.foldsRecursion) child.folded = this.foldedChild(site, child.mode);
    const isUseful = (this.mode.keepsPlaces || child.mode.keepsPlaces) && child.abridged === child;
    if (isUseful && this.tree.admits(child)) this.remember(child, site.slot);
    return child;
  }

  private foldedChild(site: Site, mode: Mode): Place | null {
    let outer: Place | null = this.folded ?? this;
    for (let count = 0; outer !== null && count < RECURSION.period; outer = outer.parent, count++)
      if (outer.site === site && outer.mode === mode) return outer;
    return this.folded === null ? null : this.folded.child(site);
  }

  private remember(child: Place, slot: number): void {
    if (this.children === NO_CHILDREN || slot >= this.children.length) {
      const length = 2 * slot + 1;
      const larger = EMPTY_SLOTS.slice(0, length);
      while (larger.length < length) larger.push(null);
      for (let at = 0; at < this.children.length; at++) larger[at] = this.children[at];
      this.children = larger;
    }
    child.sibling = this.children[slot];
    child.remembered = true;
    this.children[slot] = child;
  }

  /** Drops what it keeps only for speed, through which it would keep other places alive. */
  forget(): void {
    this.children = NO_CHILDREN;
    this.sibling = this.transition = null;
  }
}

const HOUSEKEEPING_SITE: Site = {
  role: Role.Housekeeping,
  slot: 0,
  hidden: true,
  frame: () => ({ class: '', method: '', file: null, line: null, jdk: true }),
  stableName: () => '',
};

/**
 * The links from a place to its children are only a bounded cache. A place that is not remembered
 * lives for as long as a frame, an exception or a shadow points to it, so no stack is ever lost.
 */
export class PlaceTree {
  /** The caller of `main` and of each thread's `run`. */
  readonly root = new Place(this, null, null, Mode.library);
  /** Set once the program has had far more stacks than can be remembered. */
  foldsRecursion = false;
  private remembered: Place[] = [];
  private refusedCount = 0;

  /** Whether the parent of a new place is to remember it. */
  admits(place: Place): boolean {
    if (this.remembered.length < MAX_REMEMBERED) {
      this.remembered.push(place);
      return true;
    }
    if (++this.refusedCount < FORGET_AFTER) return false;
    this.foldsRecursion = true;
    this.forget();
    return false;
  }

  /** The places of running methods go on to get new children. */
  forget(): void {
    for (const place of this.remembered) {
      place.forget();
      place.parent?.forget();
    }
    this.remembered = [];
    this.refusedCount = 0;
  }
}
