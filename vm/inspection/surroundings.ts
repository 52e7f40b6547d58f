/** What lies around a racy object: the static field that leads to it, and the classes that use it. */
import { entryOf } from '../../instrumentation/entry-of.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Surroundings } from '../../instrumentation/events/inspector.js';
import type { Place } from '../../instrumentation/events/place.js';
import { Flag } from '../classfile/access-flags.js';
import { hasAnnotationNamed } from '../classfile/attributes.js';
import { classNameOf } from '../classfile/descriptors.js';
import { Op } from '../code/forms.js';
import { MethodSite } from '../code/method-site.js';
import { HeapObject } from '../heap/heap-object.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import { jarOf } from './class-origin.js';
import { MethodGraph } from './method-graph.js';

/** These bound the search, which a large heap would make slow. */
const MAX_CODE_SOURCES = 3;
const MAX_OBJECTS = 20_000;

/** Everything can be reached through these, so a path through one says nothing. */
const LEADS_EVERYWHERE = /^java\/lang\/(?:Class|ClassLoader|Module|Thread|ThreadGroup|String)$/;
const PROMISES = ['ThreadSafe', 'Immutable'];
const CONCURRENT_CLASS =
  /^java\/util\/concurrent\/(?:Concurrent|CopyOnWrite|\w*Blocking|atomic\/|locks\/)/;

function methodsOn(place: Place): Method[] {
  const methods = [...place.sites()].flatMap((site) =>
    site instanceof MethodSite ? site.method : [],
  );
  return methods.filter(({ owner }) => !owner.jdk);
}

/** It takes a lock, or is a constructor that makes a concurrent collection, an atomic or a lock. */
function synchronizes(method: Method): boolean {
  if (method.has(Flag.static | Flag.abstract)) return false;
  if (method.has(Flag.synchronized | Flag.native)) return method.has(Flag.synchronized);
  const graph = new MethodGraph(method);
  const makesConcurrent = (pc: number): boolean =>
    CONCURRENT_CLASS.test(method.info.pool.className(graph.at(pc).operand));
  if (graph.find(Op.MonitorEnter).length > 0) return true;
  return method.name === '<init>' && graph.find(Op.New).some(makesConcurrent);
}

/** Whether its author has said, or its code shows, that several threads may use one of its objects. */
function isMadeForSharing(cls: JavaClass): boolean {
  const { jdk, file } = cls;
  if (jdk || file === null || hasAnnotationNamed(file.attributes, 'NotThreadSafe')) return false;
  if (PROMISES.some((name) => hasAnnotationNamed(file.attributes, name))) return true;
  const isConcurrent = ({ isStatic, isVolatile, descriptor }: Field): boolean =>
    !isStatic && (isVolatile || CONCURRENT_CLASS.test(classNameOf(descriptor)));
  if (cls.declaredFields.some(isConcurrent) || cls.methods.some(synchronizes)) return true;
  return cls.superclass !== null && isMadeForSharing(cls.superclass);
}

/** The static fields of all classes that came from the same jar or folder. */
function staticFieldsBeside({ loader, protectionDomain }: JavaClass): Field[] {
  return [...loader.classes.values()]
    .filter((cls) => !cls.jdk && cls.protectionDomain === protectionDomain)
    .flatMap(({ staticFields }) => staticFields);
}

/** The one with the shortest path to the object. */
function fieldThatReaches(target: HeapObject, fields: readonly Field[]): Field | undefined {
  const roots = new Map<HeapObject, Field>();
  for (const field of fields) {
    if (field.value instanceof HeapObject && !roots.has(field.value)) roots.set(field.value, field);
  }
  for (const [object, root] of roots) {
    if (roots.has(target) || roots.size > MAX_OBJECTS) break;
    if (object.cls.ancestry.some(({ name }) => LEADS_EVERYWHERE.test(name))) continue;
    for (const next of object.references()) if (!roots.has(next)) roots.set(next, root);
  }
  return roots.get(target);
}

/** The code that is nearest to the access is asked first. */
function staticRootOf(object: HeapObject, users: readonly JavaClass[]): Field | undefined {
  const bySource = new Map(users.map((cls) => [cls.protectionDomain, cls]));
  for (const cls of [...bySource.values()].slice(0, MAX_CODE_SOURCES)) {
    const root = fieldThatReaches(object, staticFieldsBeside(cls));
    if (root !== undefined) return root;
  }
  return undefined;
}

function namesOf(classes: readonly JavaClass[]): string[] {
  return [...new Set(classes.map((cls) => cls.sourceName()))];
}

export class SurroundingsFinder {
  private readonly madeForSharing = new Map<JavaClass, boolean>();

  of(holder: Holder, index: number, places: readonly Place[]): Surroundings {
    const methods = places.flatMap(methodsOn);
    const field = holder.fieldAt(index) as Field | null;
    const declaring = field === null || field.jdk ? [] : [field.owner];
    const users = [...declaring, ...methods.map(({ owner }) => owner)];
    const root = holder instanceof HeapObject ? staticRootOf(holder, users) : field;
    const receivers = methods.filter((each) => !each.has(Flag.static)).map(({ owner }) => owner);
    const isShareable = (cls: JavaClass): boolean =>
      entryOf(this.madeForSharing, cls, () => isMadeForSharing(cls));
    return {
      ...(declaring.length > 0 && { variableJar: jarOf(declaring[0]) }),
      ...(root && { staticRoot: root.qualifiedName, staticRootJar: jarOf(root.owner) }),
      receivers: namesOf(receivers),
      madeForSharing: namesOf([...declaring, ...receivers].filter(isShareable)),
    };
  }
}
