import type { HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import type { SubtypeClaim } from '../verifier/subtype-claims.js';
import type { JavaClass } from './java-class.js';

export class JavaModule {
  readonly reads = new Set<JavaModule>();
  readsAllUnnamed = false;
  /** Whom each package is exported to. */
  readonly exports = new Map<string, Set<JavaModule | 'all' | 'unnamed'>>();
  object: Reference = null;
  version: string | null = null;
  location: string | null = null;
  open = false;

  /** The name is null for a loader's unnamed module. */
  constructor(readonly name: string | null) {}

  canRead(other: JavaModule): boolean {
    if (this.name === null || other.name === 'java.base' || this.reads.has(other)) return true;
    return other.name === null && this.readsAllUnnamed;
  }

  exportsTo(packageName: string, reader: JavaModule): boolean {
    if (this.name === null || this.open) return true;
    const to = this.exports.get(packageName);
    return (
      to !== undefined &&
      (to.has('all') || to.has(reader) || (reader.name === null && to.has('unnamed')))
    );
  }
}

/** The VM's side of a class loader. */
export class Loader {
  /** The classes that it defined, and those that it found by asking another loader. */
  readonly classes = new Map<string, JavaClass>();
  /** The verifier's open claims, by the name of a class that it has yet to load. */
  readonly awaitedBy = new Map<string, SubtypeClaim[]>();
  /** By class name, the loaders that must agree with it on that class, itself among them. */
  readonly constraints = new Map<string, ReadonlySet<Loader>>();
  readonly modulesByPackage = new Map<string, JavaModule>();
  readonly unnamedModule = new JavaModule(null);

  /** The boot loader has no object. */
  constructor(readonly object: HeapObject | null) {}
}
