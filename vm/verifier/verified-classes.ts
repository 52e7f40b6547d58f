/**
 * Keeps the claims of the classes that have passed the verifier, for later runs. They are settled
 * anew in each run, so the cache changes neither what is loaded nor what is refused.
 */
import { createRequire } from 'node:module';
import type crypto from 'node:crypto';
import { entryOf } from '../../instrumentation/entry-of.js';
import type { ClassVersion } from '../loading/class-version.js';
import { type JavaClass, packageOf } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import type { Vm } from '../vm.js';
import type { SubtypeClaim } from './subtype-claims.js';

/** A small program's classes are verified sooner than the cache is opened. */
const BYTES_BEFORE_CACHING = 100_000;
/** The classes whose names agree in this many parts share a file. */
const PACK_DEPTH = 3;
const MAX_CLASSES_IN_PACK = 4000;

type StoredClaim = [from: string, to: string, methodIndex: number, pc: number];

/** By the digest of a class, with the latest to be used at the end. */
class Pack {
  hasChanged = false;

  constructor(readonly claims: Map<string, StoredClaim[]>) {}

  toBytes(): Buffer {
    return Buffer.from(JSON.stringify([...this.claims].slice(-MAX_CLASSES_IN_PACK)));
  }
}

function packNameOf({ name }: JavaClass): string {
  const parts = packageOf(name).split('/').slice(0, PACK_DEPTH);
  return `verified-${parts
    .join('.')
    .replace(/[^\w.]/g, '_')
    .slice(0, 100)}`;
}

export class VerifiedClasses {
  private bytesVerified = 0;
  /** Loaded when it is first needed, which a small program does not wait for. */
  private crypto: typeof crypto | undefined;
  private readonly packs = new Map<string, Pack>();
  private readonly digests = new WeakMap<ClassVersion, string>();

  constructor(private readonly vm: Vm) {}

  /** `verify` makes the claims of these methods, or throws. `pass` names its way of doing so. */
  claimsOf(
    version: ClassVersion,
    methods: readonly Method[],
    pass: string,
    verify: () => SubtypeClaim[],
  ): SubtypeClaim[] {
    this.bytesVerified += version.file.bytes.length;
    if (this.bytesVerified < BYTES_BEFORE_CACHING || !this.vm.host.cache) return verify();
    const pack = this.packOf(version.cls);
    const key = `${pass} ${this.digestOf(version)}`;
    const known = pack.claims.get(key);
    const stored =
      known ??
      verify().map(({ from, to, method, pc }): StoredClaim => [
        from,
        to,
        methods.indexOf(method),
        pc,
      ]);
    pack.hasChanged ||= known === undefined;
    pack.claims.delete(key);
    pack.claims.set(key, stored);
    return stored.map(([from, to, index, pc]) => ({ from, to, method: methods[index], pc }));
  }

  save(): void {
    const changed = [...this.packs].filter(([, pack]) => pack.hasChanged);
    this.vm.host.cache?.write(new Map(changed.map(([name, pack]) => [name, pack.toBytes()])));
    for (const [, pack] of changed) pack.hasChanged = false;
  }

  private packOf(cls: JavaClass): Pack {
    const name = packNameOf(cls);
    return entryOf(this.packs, name, () => {
      const stored = this.vm.host.cache?.read(name)?.toString() ?? '[]';
      return new Pack(new Map(JSON.parse(stored) as [string, StoredClaim[]][]));
    });
  }

  /** The rule for protected members looks at the supertypes, and at which share the class's package. */
  private digestOf(version: ClassVersion): string {
    let digest = this.digests.get(version);
    if (digest !== undefined) return digest;
    const { cls, file } = version;
    this.crypto ??= createRequire(import.meta.url)('node:crypto') as typeof crypto;
    const supertypes = [cls.superclass as JavaClass, ...cls.interfaces].map((each) =>
      each.jdk ? this.vm.javaVersion : this.digestOf(each.version),
    );
    const context = [...supertypes, ...cls.ancestry.map((each) => each.isSamePackage(cls))];
    digest = this.crypto
      .createHash('sha256')
      .update(file.bytes)
      .update(context.join())
      .digest('base64');
    this.digests.set(version, digest);
    return digest;
  }
}
