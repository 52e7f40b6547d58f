/**
 * Works out from a stack where its thread took each lock that it holds. A monitor is released in the
 * method that took it, so the stack's bytecode shows them all, and the VM need keep nothing for it.
 */
import { type HeldLock, realLocks } from '../../instrumentation/events/held-locks.js';
import type { Acquisition } from '../../instrumentation/events/inspector.js';
import type { Access, Place } from '../../instrumentation/events/place.js';
import { Flag } from '../classfile/access-flags.js';
import { Op } from '../code/forms.js';
import { MethodSite, methodSitesOf } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Method } from '../loading/method.js';
import { accessorKindOf } from './accessors.js';
import { calleeAt, hasCode, isCall } from './calls.js';
import { jarOf } from './class-origin.js';
import type { DataFlow } from './data-flow.js';
import { canHold } from './holding-field.js';
import { callRegion, type LockRegion, monitorRegions, waitsWithin } from './lock-regions.js';
import { MethodGraph } from './method-graph.js';
import { operandExpression, THIS } from './source-expression.js';

export type FlowOf = (method: Method) => DataFlow | undefined;

/** A region of the method at `depth` in the stack, counted from the outermost frame. */
interface OpenRegion extends LockRegion {
  readonly method: Method;
  readonly depth: number;
}

const LOCK_CODE = 'java/util/concurrent/locks/';

function outermostFirst(place: Place): MethodSite[] {
  return [...methodSitesOf(place)].reverse();
}

/** The call into a lock of `java.util.concurrent`, whose own frames end the stack. */
function lockingCall(place: Place): MethodSite | undefined {
  return [...methodSitesOf(place)].find(
    ({ method: { owner } }) => !owner.name.startsWith(LOCK_CODE) && !/\/Unsafe$/.test(owner.name),
  );
}

function takesMonitors(method: Method): boolean {
  if (!hasCode(method)) return false;
  return method.has(Flag.synchronized) || new MethodGraph(method).find(Op.MonitorEnter).length > 0;
}

function canBe({ lock, method }: OpenRegion, object: HeapObject): boolean {
  if (lock === THIS) return object.cls.isSubtypeOf(method.owner);
  if (lock?.text.endsWith('.class')) return object.cls.name === 'java/lang/Class';
  if (lock?.field === undefined) return true;
  const { field } = lock;
  return field.isStatic && field.isFinal ? field.value === object : canHold(field, object);
}

/** Without those that probably enter an earlier one's monitor again. */
function withoutRepeats(regions: readonly OpenRegion[]): OpenRegion[] {
  const repeats = (a: OpenRegion, b: OpenRegion): boolean =>
    a.lock?.isMember === true &&
    a.lock.text === b.lock?.text &&
    (a.lock.field ? a.lock.field === b.lock.field : areKin(a.method, b.method));
  return regions.filter((each, at) => !regions.slice(0, at).some((outer) => repeats(outer, each)));
}

function areKin({ owner: a }: Method, { owner: b }: Method): boolean {
  return a.isSubtypeOf(b) || b.isSubtypeOf(a);
}

/**
 * The list of monitors has none twice, none of the JDK's housekeeping, and not one that the thread
 * still waits for. Where that leaves a doubt, a monitor gets no region.
 */
function matchMonitors(
  monitors: readonly HeapObject[],
  regions: readonly OpenRegion[],
): (OpenRegion | undefined)[] {
  const distinct = withoutRepeats(regions);
  const ofApplication = distinct.filter(({ method }) => !method.owner.jdk);
  const match = [regions, distinct, ofApplication].find(
    (list) =>
      list.length === monitors.length && list.every((each, at) => canBe(each, monitors[at])),
  );
  if (match !== undefined) return [...match];
  return monitors.map((monitor) => {
    const fitting = distinct.filter((each) => canBe(each, monitor));
    return fitting.length === 1 ? fitting[0] : undefined;
  });
}

export class Acquisitions {
  private readonly sites: MethodSite[];

  constructor(
    private readonly access: Access,
    private readonly flowOf: FlowOf,
  ) {
    this.sites = outermostFirst(access.place);
  }

  all(): (Acquisition | null)[] {
    const held = realLocks(this.access.locks);
    const monitors = held.filter(({ mode }) => mode === 'monitor');
    const objects = monitors.map(({ lock }) => lock as HeapObject);
    const regions = objects.length > 0 ? matchMonitors(objects, this.openMonitors()) : [];
    return held.map((each) => {
      if (each.mode !== 'monitor') return this.ofCall(each);
      const region = regions[monitors.indexOf(each)];
      return region ? this.describe(region, new MethodSite(region.method, region.start, 0)) : null;
    });
  }

  private openMonitors(): OpenRegion[] {
    return this.sites.flatMap(({ method, pc }, depth) => {
      const flow = takesMonitors(method) ? this.flowOf(method) : undefined;
      const open = flow ? monitorRegions(flow).filter(({ pcs }) => pcs.has(Math.max(0, pc))) : [];
      return open.map((region) => ({ ...region, method, depth }));
    });
  }

  /** The region lies in the method where the two stacks part, which may have used a helper. */
  private ofCall({ takenAt }: HeldLock): Acquisition | null {
    const call = takenAt && lockingCall(takenAt);
    if (!call) return null;
    const taking = outermostFirst(takenAt);
    const parting = taking.findIndex((site, at) => site !== this.sites[at]);
    const isShared = taking[parting]?.method === this.sites[parting]?.method;
    const depth = isShared ? parting : parting - 1;
    const [outer, inner] = [taking[depth], call].map((site) => this.regionOfCall(site));
    if (!outer || !inner) return null;
    return this.describe({ ...outer, lock: inner.lock, method: taking[depth].method, depth }, call);
  }

  private regionOfCall(site: MethodSite | undefined): LockRegion | undefined {
    const flow = site && site.pc >= 0 ? this.flowOf(site.method) : undefined;
    return flow && callRegion(flow, (site as MethodSite).pc);
  }

  private describe(region: OpenRegion, taker: MethodSite): Acquisition {
    const isOwn = !taker.method.owner.jdk;
    return {
      takenAt: taker.frame(),
      ...(isOwn && region.lock && { expression: region.lock.text }),
      isNear: isOwn && this.isNear(region),
      spansWait: isOwn && this.spansWait(region),
    };
  }

  private isNear({ method, depth, lock }: OpenRegion): boolean {
    const below = this.sites
      .slice(depth + 1)
      .map((site) => site.method)
      .filter((each) => !each.owner.jdk && !each.hidden && accessorKindOf(each) === undefined);
    const accessing = below.at(-1);
    if (accessing === undefined) return true;
    if (!lock?.isMember) return false;
    if (method.owner.isSubtypeOf(accessing.owner)) return true;
    // A framework calls its handlers and its subclasses without knowing what they access.
    const [graph, { pc }] = [new MethodGraph(method), this.sites[depth]];
    const namesIt = pc >= 0 && isCall(graph, pc) && calleeAt(graph, pc) === accessing;
    return namesIt && jarOf(method.owner) === jarOf(accessing.owner);
  }

  /**
   * The methods below the region run under the lock too, and the stack shows which overrides they are.
   * A thread that runs a part of a parallel stream then waits for the other parts.
   */
  private spansWait({ method, depth, pcs }: OpenRegion): boolean {
    const waits = (called: Method): boolean => {
      if (called.owner.jdk) return called.owner.name === 'java/util/concurrent/ForkJoinTask';
      const graph = hasCode(called) ? new MethodGraph(called) : undefined;
      return graph !== undefined && waitsWithin(graph, new Set(graph.instructions.keys()));
    };
    const below = new Set(this.sites.slice(depth + 1).map((site) => site.method));
    return waitsWithin(new MethodGraph(method), pcs) || [...below].some(waits);
  }
}

/** The lock that a thread is taking at this place, as the source has it. */
export function lockTakenAt(place: Place, flowOf: FlowOf): string | undefined {
  const site = lockingCall(place);
  const flow = site && site.pc >= 0 && !site.method.owner.jdk ? flowOf(site.method) : undefined;
  if (!site || !flow) return undefined;
  if (flow.graph.at(site.pc).form.op !== Op.MonitorEnter)
    return callRegion(flow, site.pc).lock?.text;
  return operandExpression(flow, site.pc)?.text;
}
