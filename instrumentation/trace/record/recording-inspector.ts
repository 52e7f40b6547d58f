/** Passes each question on to the VM, and puts the answer into the trace: see `answers.ts`. */
import type { FieldInfo, Holder } from '../../events/holder.js';
import type {
  Accessor,
  AccessShape,
  Acquisition,
  Allocation,
  Listing,
  Surroundings,
  VariableType,
} from '../../events/inspector.js';
import type { LockInspector } from '../../events/lock-inspector.js';
import type { Access, Place, Site } from '../../events/place.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import { keyOf, type Question, subjectsOf } from '../answers.js';
import type { BlockWriter } from './block-writer.js';
import type { Catalog } from './catalog.js';
import { Tag } from '../format.js';

/** As many objects as a diagnosis searches behind a racy reference. */
const FRESH_OBJECTS = 1000;

export class RecordingInspector implements LockInspector {
  /** The JSON that the trace has for each question. */
  private readonly written = new Map<string, string>();

  constructor(
    private readonly vm: LockInspector,
    private readonly out: BlockWriter,
    private readonly catalog: Catalog,
  ) {}

  shapeOf(site: Site): AccessShape | undefined {
    return this.record('shape', () => [this.catalog.site(site)], this.vm.shapeOf(site));
  }

  accessorAt(site: Site): Accessor | undefined {
    const accessor = this.vm.accessorAt(site);
    return accessor && this.record('accessor', () => [this.catalog.site(site)], accessor);
  }

  fieldHolding(object: Holder, site: Site, role: 'made' | 'used'): string | undefined {
    const { catalog } = this;
    const field = this.vm.fieldHolding(object, site, role);
    return (
      field &&
      this.record(
        'holding-field',
        () => [catalog.object(object).id, catalog.site(site), role],
        field,
      )
    );
  }

  acquisitionsOf(access: Access): readonly (Acquisition | null)[] | undefined {
    const { catalog } = this;
    const subjects = (): string[] =>
      subjectsOf(
        access,
        (site) => catalog.site(site),
        (lock) => catalog.object(lock).id,
      );
    return this.record('acquisitions', subjects, this.vm.acquisitionsOf(access));
  }

  lockTakenAt(place: Place): string | undefined {
    const sites = (): string[] => [
      [...place.sites()].map((site) => this.catalog.site(site)).join(),
    ];
    return this.record('lock-taken', sites, this.vm.lockTakenAt(place));
  }

  signalsAround(site: Site): readonly string[] {
    return this.record('signals', () => [this.catalog.site(site)], this.vm.signalsAround(site));
  }

  precedes(first: Site, second: Site): boolean {
    const sites = (): number[] => [this.catalog.site(first), this.catalog.site(second)];
    return this.record('precedes', sites, this.vm.precedes(first, second));
  }

  listingOf(site: Site): Listing | undefined {
    return this.record('listing', () => [this.catalog.site(site)], this.vm.listingOf(site));
  }

  hasAnnotation(field: FieldInfo, name: string): boolean {
    const has = this.vm.hasAnnotation(field, name);
    return has && this.record('annotation', () => [field.qualifiedName, name], has);
  }

  testAt(thread: ThreadRecord, place: Place): string | undefined {
    const test = this.vm.testAt(thread, place);
    return test && this.record('test-at', () => [this.catalog.place(place).id], test);
  }

  testBehind(thread: ThreadRecord): string | undefined {
    const test = this.vm.testBehind(thread);
    const isNews = test !== undefined || this.written.has(keyOf('test-behind', [thread.id]));
    return isNews ? this.record('test-behind', () => [thread.id], test) : test;
  }

  referentOf(holder: Holder, index: number): Holder | null {
    const referent = this.vm.referentOf(holder, index);
    let id: number | undefined;
    this.out.beforeLastEvent(() => {
      if (referent === null) return;
      this.catalog.describeGraph(referent, FRESH_OBJECTS);
      id = this.catalog.object(referent).id;
    });
    this.record('referent', () => [this.catalog.object(holder).id, index], id);
    return referent;
  }

  refersToImmutable(holder: Holder, index: number): boolean | undefined {
    const variable = (): number[] => [this.catalog.object(holder).id, index];
    return this.record('immutable', variable, this.vm.refersToImmutable(holder, index));
  }

  refersToFinalsOnly(holder: Holder, index: number): boolean | undefined {
    const variable = (): number[] => [this.catalog.object(holder).id, index];
    return this.record('finals-only', variable, this.vm.refersToFinalsOnly(holder, index));
  }

  surroundingsOf(
    holder: Holder,
    index: number,
    places: readonly Place[],
  ): Surroundings | undefined {
    const variable = (): number[] => [this.catalog.object(holder).id, index];
    return this.record('surroundings', variable, this.vm.surroundingsOf(holder, index, places));
  }

  isInterned(lock: Holder): boolean {
    const is = this.vm.isInterned(lock);
    return is && this.record('interned', () => [this.catalog.object(lock).id], is);
  }

  lockExpression(holder: Holder, index: number, lock: Holder): string | undefined {
    const { catalog } = this;
    const subjects = (): number[] => [catalog.object(holder).id, index, catalog.object(lock).id];
    return this.record('lock-expression', subjects, this.vm.lockExpression(holder, index, lock));
  }

  // The definitions of sites, fields and objects hold the rest.

  allocationAt(site: Site): Allocation | undefined {
    return this.vm.allocationAt(site);
  }

  jarOf(site: Site): string | undefined {
    return this.vm.jarOf(site);
  }

  stableClassName(member: Site | FieldInfo): string {
    return this.vm.stableClassName(member);
  }

  isInTest(site: Site): boolean {
    return this.vm.isInTest(site);
  }

  typeOf(holder: Holder, index: number): VariableType {
    return this.vm.typeOf(holder, index);
  }

  private record<T>(question: Question, subjects: () => (number | string)[], answer: T): T {
    this.out.beforeLastEvent(() => {
      const key = keyOf(question, subjects());
      const json = JSON.stringify(answer ?? null);
      if ((this.written.get(key) ?? 'null') === json) return;
      this.written.set(key, json);
      this.out.begin(Tag.Answer).string(key).string(json);
    });
    return answer;
  }
}
