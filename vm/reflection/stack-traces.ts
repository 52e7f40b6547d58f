/** Reads Java stacks for exceptions, thread dumps and caller-sensitive methods. */
import type { Place } from '../../instrumentation/events/place.js';
import { Flag } from '../classfile/access-flags.js';
import { type MethodSite, methodSitesOf } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { ObjectArray } from '../heap/java-array.js';
import type { Reference } from '../heap/values.js';
import type { Method } from '../loading/method.js';
import type { Env } from '../task.js';
import type { Vm } from '../vm.js';

/** HotSpot's `MaxJavaStackTraceDepth`. */
export const MAX_FRAMES = 1024;
const NATIVE_LINE = -2;
const UNKNOWN_LINE = -1;

/** The frames of a stack trace, from the first that `isStart` accepts. */
export function visibleSites(
  place: Place,
  isStart: (method: Method) => boolean = () => true,
): MethodSite[] {
  const sites = [];
  for (const site of methodSitesOf(place)) {
    if (site.hidden || (sites.length === 0 && !isStart(site.method))) continue;
    if (sites.push(site) === MAX_FRAMES) break;
  }
  return sites;
}

/** What a stack trace says of a site. Its strings are interned, and so are never collected. */
class TraceEntry {
  readonly moduleName: Reference;
  readonly moduleVersion: Reference;
  readonly className: Reference;
  readonly methodName: Reference;
  readonly fileName: Reference;
  readonly line: number;

  constructor({ strings }: Vm, site: MethodSite) {
    const { owner, name } = site.method;
    const intern = (text: string | null): Reference =>
      text === null ? null : strings.intern(text);
    this.moduleName = intern(owner.module.name);
    this.moduleVersion = intern(owner.module.version);
    this.className = intern(owner.binaryName());
    this.methodName = intern(name);
    this.fileName = intern(owner.sourceFile);
    this.line = site.method.has(Flag.native) ? NATIVE_LINE : (site.line() ?? UNKNOWN_LINE);
  }
}

const ENTRIES = new WeakMap<MethodSite, TraceEntry>();

/** A search may forget an interned string, and the module system names `java.base` only as it starts. */
function traceEntryOf(vm: Vm, site: MethodSite): TraceEntry {
  let entry = ENTRIES.get(site);
  if (entry !== undefined) return entry;
  entry = new TraceEntry(vm, site);
  if (vm.journal === null && site.method.owner.module.object !== null) ENTRIES.set(site, entry);
  return entry;
}

export function fillStackTraceElement(vm: Vm, element: HeapObject, site: MethodSite): void {
  const { owner } = site.method;
  const entry = traceEntryOf(vm, site);
  element.$declaringClassObject = owner.mirror;
  element.$classLoaderName = owner.loader.object?.$name ?? null;
  element.$moduleName = entry.moduleName;
  element.$moduleVersion = entry.moduleVersion;
  element.$declaringClass = entry.className;
  element.$methodName = entry.methodName;
  element.$fileName = entry.fileName;
  element.$lineNumber = entry.line;
}

export function stackTraceOf({ vm, place }: Env, where: Place, maxDepth = Infinity): ObjectArray {
  const cls = vm.classes.bootClass('java/lang/StackTraceElement');
  const elements = visibleSites(where)
    .slice(0, maxDepth)
    .map((site) => {
      const element = vm.heap.newObject(cls, place);
      fillStackTraceElement(vm, element, site);
      return element;
    });
  return vm.heap.arrayOf(cls.name, elements, place);
}

/** Whether the method only carries a reflective or method handle call, and so is nobody's caller. */
function isInvocationPlumbing({ owner, name, hidden }: Method): boolean {
  if (!owner.jdk) return false;
  if (owner.name === 'java/lang/reflect/Method') return name === 'invoke';
  if (owner.name.startsWith('java/lang/invoke/')) return hidden && !owner.name.includes('$$Lambda');
  return owner.ancestry.some((cls) => cls.name === 'jdk/internal/reflect/MethodAccessorImpl');
}

/** The methods on a stack, innermost first, as security checks see them. */
export function* callingMethods(place: Place): Generator<Method> {
  for (const { method } of methodSitesOf(place)) {
    if (!isInvocationPlumbing(method)) yield method;
  }
}
