/** Answers a report's questions from the VM's classes and heap. */
import { entryOf } from '../../instrumentation/entry-of.js';
import type { FieldInfo, Holder } from '../../instrumentation/events/holder.js';
import type {
  Accessor,
  AccessShape,
  Acquisition,
  Allocation,
  Listing,
  Surroundings,
  VariableType,
} from '../../instrumentation/events/inspector.js';
import type { LockInspector } from '../../instrumentation/events/lock-inspector.js';
import type { Access, Place, Site } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { Flag } from '../classfile/access-flags.js';
import { hasAnnotationNamed } from '../classfile/attributes.js';
import { classNameOf, kindOf, slotsOf } from '../classfile/descriptors.js';
import { MethodSite } from '../code/method-site.js';
import { stableMakerOf, withoutNumbers } from '../code/stable-name.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { ObjectArray } from '../heap/java-array.js';
import { textOf } from '../heap/strings.js';
import type { Reference } from '../heap/values.js';
import { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import { Method } from '../loading/method.js';
import type { JavaThread } from '../threads/java-thread.js';
import { accessShapeAt } from './access-shape.js';
import { accessorKindOf } from './accessors.js';
import { Acquisitions, lockTakenAt } from './acquisitions.js';
import { AllocationFates } from './allocation-fate.js';
import { callsBehind } from './calls.js';
import { jarOf, stableClassName } from './class-origin.js';
import { DataFlow } from './data-flow.js';
import { decides, type Fate, fateOf } from './deciding-values.js';
import { listingAround } from './disassembly.js';
import { fieldStoredIn, fieldUsedAt } from './holding-field.js';
import { isImmutable, isImmutableJdkClass, isSeenWhole } from './immutability.js';
import { lockExpression } from './lock-expression.js';
import { MethodGraph } from './method-graph.js';
import { SurroundingsFinder } from './surroundings.js';
import { RunningTests } from '../testing/running-tests.js';
import { isTestBody } from '../testing/test-methods.js';

/** The analysis of a method is quadratic in its size. HotSpot calls a method huge at this size. */
const MAX_ANALYSED_BYTES = 8000;
const SIGNAL = /^java\/(?:util\/concurrent\/(?!atomic)[\w/]+|lang\/Object)\.(\w+)/;

function hasBytecode(site: Site): site is MethodSite {
  return (
    site instanceof MethodSite && site.pc >= 0 && !site.method.has(Flag.native | Flag.abstract)
  );
}

function descriptorAt(holder: Holder, index: number): string {
  const field = holder.fieldAt(index) as Field | null;
  return field?.descriptor ?? (holder as HeapObject).cls.descriptor.slice(1);
}

export class VmInspector implements LockInspector {
  private readonly flows = new Map<Method, DataFlow | undefined>();
  private readonly shapes = new Map<Site, AccessShape | undefined>();
  private readonly fates = new Map<Site, Fate>();
  private readonly jars = new Map<JavaClass, string | undefined>();
  private readonly stableNames = new Map<JavaClass, string>();
  private readonly allocations = new Map<Site, Allocation>();
  private readonly allocationFates = new Map<Method, AllocationFates>();
  private readonly surroundings = new SurroundingsFinder();

  allocationAt(site: Site): Allocation | undefined {
    if (!hasBytecode(site)) return undefined;
    return entryOf(this.allocations, site, () => {
      const { method, pc } = site;
      const fates = entryOf(this.allocationFates, method, () => new AllocationFates(method));
      const { maker, ordinal } = stableMakerOf(method, pc);
      const position = `${withoutNumbers(method.name)} ${fates.fieldOf(pc) ?? ordinal}`;
      return { maker, position, isReturned: fates.isReturned(pc) };
    });
  }

  shapeOf(site: Site): AccessShape | undefined {
    if (!hasBytecode(site)) return undefined;
    const flow = this.flowOf(site.method);
    return flow && entryOf(this.shapes, site, () => accessShapeAt(flow, site.pc));
  }

  accessorAt(site: Site): Accessor | undefined {
    return hasBytecode(site) ? accessorKindOf(site.method) : undefined;
  }

  fieldHolding(object: Holder, site: Site, role: 'made' | 'used'): string | undefined {
    const flow = hasBytecode(site) ? this.flowOf(site.method) : undefined;
    const find = role === 'made' ? fieldStoredIn : fieldUsedAt;
    return flow && find(flow, (site as MethodSite).pc, object as HeapObject)?.qualifiedName;
  }

  acquisitionsOf(access: Access): (Acquisition | null)[] {
    return new Acquisitions(access, (method) => this.flowOf(method)).all();
  }

  lockTakenAt(place: Place): string | undefined {
    return lockTakenAt(place, (method) => this.flowOf(method));
  }

  signalsAround(site: Site): string[] {
    if (!hasBytecode(site)) return [];
    const graph = new MethodGraph(site.method);
    const calls = [...callsBehind(graph, graph.instructions.keys())];
    return [...new Set(calls.flatMap((call) => SIGNAL.exec(call)?.[1] ?? []))];
  }

  precedes(first: Site, second: Site): boolean {
    if (!hasBytecode(first) || !hasBytecode(second)) return false;
    return first.method === second.method && first.pc < second.pc;
  }

  listingOf(site: Site): Listing | undefined {
    return hasBytecode(site) ? listingAround(new MethodGraph(site.method), site.pc) : undefined;
  }

  jarOf(site: Site): string | undefined {
    if (!(site instanceof MethodSite) || site.method.owner.jdk) return undefined;
    return entryOf(this.jars, site.method.owner, () => jarOf(site.method.owner));
  }

  stableClassName(member: Site | FieldInfo): string {
    const declared = member instanceof MethodSite ? member.method : member;
    if (!(declared instanceof Field || declared instanceof Method)) return '';
    return entryOf(this.stableNames, declared.owner, () => stableClassName(declared.owner));
  }

  hasAnnotation(field: FieldInfo, name: string): boolean {
    return hasAnnotationNamed((field as Field).info, name);
  }

  isInTest(site: Site): boolean {
    return site instanceof MethodSite && isTestBody(site.method);
  }

  testAt(thread: ThreadRecord, place: Place): string | undefined {
    return (thread as JavaThread).vm.service(RunningTests).at(place);
  }

  testBehind(thread: ThreadRecord): string | undefined {
    return (thread as JavaThread).vm.service(RunningTests).behind(thread);
  }

  surroundingsOf(holder: Holder, index: number, places: readonly Place[]): Surroundings {
    return this.surroundings.of(holder, index, places);
  }

  typeOf(holder: Holder, index: number): VariableType {
    const kind = kindOf(descriptorAt(holder, index));
    if (kind === 'L') return 'reference';
    if (kind === 'Z') return 'boolean';
    return slotsOf(kind) === 2 ? 'wide' : 'narrow';
  }

  referentOf(holder: Holder, index: number): Reference {
    if (this.typeOf(holder, index) !== 'reference') return null;
    const field = holder.fieldAt(index) as Field | null;
    if (field === null) return (holder as ObjectArray).data[index];
    return (field.isStatic ? field.value : (holder as HeapObject)[field.key]) as Reference;
  }

  refersToImmutable(holder: Holder, index: number): boolean | undefined {
    if (isImmutableJdkClass(classNameOf(descriptorAt(holder, index)))) return true;
    const referent = this.referentOf(holder, index);
    return referent === null ? undefined : isImmutable(referent, holder);
  }

  refersToFinalsOnly(holder: Holder, index: number): boolean | undefined {
    const referent = this.referentOf(holder, index);
    return referent === null ? undefined : isSeenWhole(referent);
  }

  isInterned(lock: Holder): boolean {
    const string = lock as HeapObject;
    if (string.cls.name !== 'java/lang/String') return false;
    return string.cls.vm.strings.interned.get(textOf(string)) === string;
  }

  lockExpression(holder: Holder, index: number, lock: Holder): string | undefined {
    return lockExpression(holder, holder.fieldAt(index) as Field, lock as HeapObject);
  }

  /** Whether the value that is read at the place can change what its thread does next. */
  decides(place: Place): boolean {
    return decides(place, (site) => entryOf(this.fates, site, () => this.fateAt(site)));
  }

  private fateAt(site: Site): Fate {
    const flow = hasBytecode(site) ? this.flowOf(site.method) : undefined;
    return flow === undefined ? 'decides' : fateOf(flow, (site as MethodSite).pc);
  }

  private flowOf(method: Method): DataFlow | undefined {
    return entryOf(this.flows, method, () => {
      const graph = new MethodGraph(method);
      return graph.code.bytes.length > MAX_ANALYSED_BYTES ? undefined : new DataFlow(graph);
    });
  }
}
