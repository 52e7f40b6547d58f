/** Where a class came from: its jar, and for an anonymous or local class the code that makes it. */
import { Flag } from '../classfile/access-flags.js';
import { dotted } from '../classfile/descriptors.js';
import { Op } from '../code/forms.js';
import { withoutNumbers } from '../code/stable-name.js';
import type { HeapObject } from '../heap/heap-object.js';
import { textOf } from '../heap/strings.js';
import type { JavaClass } from '../loading/java-class.js';
import { MethodGraph } from './method-graph.js';

/** `Outer$1` and `Outer$1Local`, with what follows: javac numbers these by their order in the file. */
const NUMBERED = /^(.+)\$\d+([^$]*)((?:\$[^\d$][^$]*)*)$/;

function fieldOf(object: HeapObject | null, name: string): HeapObject | null {
  const field = object?.cls.instanceFields.find((each) => each.name === name);
  return field === undefined ? null : ((object as HeapObject)[field.key] as HeapObject | null);
}

function decoded(urlPath: string): string {
  try {
    return decodeURIComponent(urlPath);
  } catch {
    // `File.toURL` escapes nothing, so a percent sign can stand for itself.
    return urlPath;
  }
}

/** By the class's code source. Undefined for a folder, and where its loader gave none. */
export function jarOf(cls: JavaClass): string | undefined {
  const file = ['codesource', 'location', 'file'].reduce(fieldOf, cls.protectionDomain);
  if (file === null) return undefined;
  const path = decoded(textOf(file)).replace(/^file:|!\/$/g, '');
  return path === '' || path.endsWith('/') ? undefined : path.replace(/^\/(?=[A-Za-z]:)/, '');
}

/** The numbered classes that the class instantiates, by the method that does so, in order. */
function numberedClassesMadeBy(outer: JavaClass): Map<string, string[]> {
  const made = new Map<string, string[]>();
  for (const method of outer.methods.filter((each) => !each.has(Flag.native | Flag.abstract))) {
    const graph = new MethodGraph(method);
    const names = graph.find(Op.New).map((pc) => method.info.pool.className(graph.at(pc).operand));
    const key = withoutNumbers(method.name);
    made.set(key, [...(made.get(key) ?? []), ...names.filter((name) => NUMBERED.test(name))]);
  }
  return made;
}

/** Counts a numbered class within the method that makes it, so that other methods cannot shift it. */
export function stableClassName(cls: JavaClass): string {
  const [, outerName, localName, members] = NUMBERED.exec(cls.name) ?? [];
  const outer = cls.jdk ? undefined : cls.loader.classes.get(outerName);
  if (outer === undefined) return dotted(cls.name.replace(/\$\$Lambda.*/, '$$$$Lambda'));
  const numbered = cls.name.slice(0, cls.name.length - members.length);
  for (const [method, names] of numberedClassesMadeBy(outer)) {
    const ordinal = [...new Set(names)].indexOf(numbered);
    if (ordinal >= 0) return `${stableClassName(outer)}.${method}#${ordinal}${localName}${members}`;
  }
  return dotted(cls.name);
}
