/** Gives each thing that a trace names its number, and writes its definition at its first mention. */
import { entryOf } from '../../entry-of.js';
import type { FieldInfo, Holder, SyncVariable } from '../../events/holder.js';
import type { LockInspector } from '../../events/lock-inspector.js';
import { outermostOwner } from '../../policy/ownership.js';
import type { Place, Site } from '../../events/place.js';
import { keyOf } from '../answers.js';
import type { BlockWriter } from './block-writer.js';
import { MAX_LIST, ROLES, SYNC_KINDS, Tag, VARIABLE_TYPES } from '../format.js';
import { allocationPath } from '../../events/allocation.js';
import type { ArrayHolder } from '../../shadow/cells.js';
import type { Epoch } from '../../events/epochs.js';

/** An access is written as its distance from the last one at the same place. */
export class PlaceEntry {
  lastObject = 0;
  lastIndex = 0;
  isDescribed = false;
  isDescribedUnderLock = false;
  isDescribedAsOrigin = false;

  constructor(readonly id: number) {}
}

class ObjectEntry {
  owner: Holder | null = null;
  hasReferences = false;
  /** The last thread to read it from a final field, and the epoch of that field's freeze. */
  viewer = 0;
  viewedAt: Epoch = 0;

  constructor(readonly id: number) {}
}

interface TypeEntry {
  readonly id: number;
  readonly fields: readonly FieldInfo[];
}

interface VariableEntry {
  readonly id: number;
  isChannel: boolean;
}

/** Classes of one name differ in their last field. So do a class's statics and its `Class` object. */
function hasFields(holder: Holder, fields: readonly FieldInfo[]): boolean {
  const isLast = fields.length === 0 || holder.fieldAt(fields.length - 1) === fields.at(-1);
  return isLast && !holder.fieldAt(fields.length);
}

function hasAny(items: Iterable<unknown>): boolean {
  return items[Symbol.iterator]().next().done !== true;
}

export class Catalog {
  private readonly places = new WeakMap<Place, PlaceEntry>();
  private readonly sites = new Map<Site, number>();
  private readonly allocations = new Set<Site>();
  private readonly fields = new Map<FieldInfo, number>();
  private readonly types = new Map<string, TypeEntry[]>();

  /** `slot` is the recorder's, among the states of holders and variables. */
  constructor(
    private readonly out: BlockWriter,
    private readonly inspector: LockInspector,
    private readonly slot: number,
  ) {}

  place(place: Place): PlaceEntry {
    return this.places.get(place) ?? this.definePlaces(place);
  }

  site(site: Site): number {
    return entryOf(this.sites, site, () => this.defineSite(site));
  }

  object(holder: Holder): ObjectEntry {
    const entry = this.knownObject(holder) ?? this.defineObject(holder);
    if (holder.owner !== null) this.updateOwner(holder, entry);
    return entry;
  }

  variable(variable: SyncVariable): number {
    const entry = (variable.states[this.slot] ??= this.defineVariable(variable)) as VariableEntry;
    if (!entry.isChannel && variable.isLock === false && variable.kind === 'monitor') {
      entry.isChannel = true;
      this.out.begin(Tag.Channel).thing(entry.id);
    }
    return entry.id;
  }

  /** Whether the holder may be, or lead to, an object that has been accessed. A string is neither. */
  leadsToData(holder: Holder): boolean {
    if (this.knownObject(holder) !== undefined) return true;
    if (!holder.origin.mode.orders) return false;
    for (const next of holder.references()) {
      if (this.knownObject(next) !== undefined || hasAny(next.references())) return true;
    }
    return false;
  }

  /** Writes what `root` leads to. The first `afresh` objects are written again if they were before. */
  describeGraph(root: Holder, afresh = 0): void {
    const reached = new Set([root]);
    let count = 0;
    for (const holder of reached) {
      const entry = this.object(holder);
      if (++count > afresh && entry.hasReferences) continue;
      entry.hasReferences = true;
      const referents = [...new Set(holder.references())].filter((each) => this.leadsToData(each));
      const ids = referents.map((each) => this.object(each).id);
      for (let from = 0; from < ids.length; from += MAX_LIST) {
        this.out
          .begin(Tag.References)
          .thing(entry.id)
          .flag(from > 0);
        this.out.things(ids.slice(from, from + MAX_LIST));
      }
      for (const each of referents) reached.add(each);
    }
  }

  private knownObject(holder: Holder): ObjectEntry | undefined {
    return holder.header?.states?.[this.slot] as ObjectEntry | undefined;
  }

  private updateOwner(holder: Holder, entry: ObjectEntry): void {
    const outermost = outermostOwner(holder);
    if (entry.owner === outermost) return;
    entry.owner = outermost;
    const owner = this.object(outermost).id;
    this.out.begin(Tag.Owner).thing(entry.id).thing(owner);
  }

  /** With a loop, since a stack can be deeper than JavaScript's. */
  private definePlaces(innermost: Place): PlaceEntry {
    const unknown = [];
    let caller: Place | null = innermost;
    for (; caller !== null && !this.places.has(caller); caller = caller.parent)
      unknown.push(caller);
    let entry = caller === null ? undefined : this.places.get(caller);
    for (const place of unknown.reverse()) {
      // The VM's own call into the JDK has a site that no stack shows.
      const isShown = place.site !== null && place.sites().next().value === place.site;
      const site = isShown ? this.site(place.site as Site) : 0;
      this.out.begin(Tag.Place).thing(entry?.id ?? 0);
      this.places.set(place, (entry = new PlaceEntry(this.out.thing(site).define())));
    }
    return entry as PlaceEntry;
  }

  private defineSite(site: Site): number {
    const { out, inspector } = this;
    const frame = site.frame();
    out.begin(Tag.Site).member(ROLES, site.role).flag(site.hidden).flag(frame.jdk);
    out.string(frame.class).string(frame.method);
    out.string(frame.file ?? '').signed(frame.line ?? -1);
    out.string(site.stableName()).string(inspector.stableClassName(site));
    out.string(inspector.jarOf(site) ?? '').flag(inspector.isInTest(site));
    return out.define();
  }

  private field(holder: Holder, index: number, field: FieldInfo): number {
    const { out, inspector } = this;
    let id = this.fields.get(field);
    if (id !== undefined) return id;
    out.begin(Tag.Field).string(field.qualifiedName).flag(field.jdk);
    out.string(inspector.stableClassName(field));
    out.member(VARIABLE_TYPES, inspector.typeOf(holder, index));
    this.fields.set(field, (id = out.define()));
    return id;
  }

  private typeOf(holder: Holder): number {
    const name = holder.typeName();
    const namesakes = this.types.get(name) ?? [];
    const known = namesakes.find(({ fields }) => hasFields(holder, fields));
    if (known !== undefined) return known.id;
    const fields: FieldInfo[] = [];
    for (let field; (field = holder.fieldAt(fields.length));) fields.push(field);
    const ids = fields.map((field, index) => this.field(holder, index, field));
    const { out } = this;
    out.begin(Tag.Type).string(name).string(holder.jdkTypeName()).flag(holder.isArray());
    if (holder.isArray()) out.member(VARIABLE_TYPES, this.inspector.typeOf(holder, 0));
    else out.things(ids);
    const id = out.define();
    this.types.set(name, [...namesakes, { id, fields }]);
    return id;
  }

  /** Any object may race under another detector, and the finding's id needs these answers. */
  private origin(place: Place): number {
    const entry = this.place(place);
    if (entry.isDescribedAsOrigin) return entry.id;
    entry.isDescribedAsOrigin = true;
    for (const site of allocationPath(place, this.inspector)) {
      if (this.allocations.has(site)) continue;
      this.allocations.add(site);
      const key = keyOf('allocation', [this.site(site)]);
      const answer = JSON.stringify(this.inspector.allocationAt(site));
      this.out.begin(Tag.Answer).string(key).string(answer);
    }
    return entry.id;
  }

  private defineObject(holder: Holder): ObjectEntry {
    const notes = holder.notes();
    const type = this.typeOf(holder);
    const origin = this.origin(holder.origin);
    const isApart = notes.allocatedAt !== null && notes.allocatedAt !== holder.origin;
    const allocatedAt = isApart ? this.place(notes.allocatedAt as Place).id : 0;
    this.out.begin(Tag.Object).thing(type).thing(origin).thing(allocatedAt);
    if (holder.isArray()) this.out.number((holder as ArrayHolder).length);
    return ((notes.states ??= [])[this.slot] = new ObjectEntry(this.out.define()));
  }

  private defineVariable({ kind, holder, index }: SyncVariable): VariableEntry {
    const object = holder === null ? 0 : this.object(holder).id;
    this.out.begin(Tag.Variable).member(SYNC_KINDS, kind).thing(object).number(index);
    return { id: this.out.define(), isChannel: false };
  }
}
