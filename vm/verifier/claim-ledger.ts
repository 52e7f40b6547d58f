/**
 * Settles the verifier's claims about subtypes. HotSpot loads classes for this at once, 40% more
 * than Jackson otherwise needs. Here that would be most of the verifier's cost, so only a run's
 * first few claims may load a class. A later one waits until the program has loaded its classes.
 */
import { classNameOf } from '../classfile/descriptors.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Loader } from '../loading/loader.js';
import type { Env, Task } from '../task.js';
import { badType, verifyError } from './fault.js';
import { ownTypeOf, type SubtypeClaim } from './subtype-claims.js';
import { describeType, type Type } from './types.js';

const EAGER_LOADS = 12;
const ARRAY_INTERFACES = ['java/lang/Cloneable', 'java/io/Serializable'];

/** Runs no class loader. Only the JDK may define a class in `java.*`. */
function loadedClass(user: JavaClass, type: Type): JavaClass | undefined {
  if (type === ownTypeOf(user)) return user;
  const name = classNameOf(type);
  const known = user.loader.classes.get(name);
  return known ?? (name.startsWith('java/') ? user.vm.classes.findBootClass(name) : undefined);
}

/**
 * Throws if the claim is false, and returns the name of a class that is needed to tell. Any object
 * may be used as any interface (JVMS 4.10.1.2): `invokeinterface` checks it at run time.
 */
function judge({ from, to, method, pc }: SubtypeClaim): string | undefined {
  const target = loadedClass(method.owner, to);
  if (target === undefined) return classNameOf(to);
  if (from[0] === '[') {
    if (ARRAY_INTERFACES.includes(target.name)) return undefined;
  } else {
    if (target.isInterface) return undefined;
    const source = loadedClass(method.owner, from);
    if (source === undefined) return classNameOf(from);
    if (source.isSubtypeOf(target)) return undefined;
  }
  throw verifyError(badType('of reference', from, describeType(to)), method, pc);
}

export class ClaimLedger {
  private loadsLeft = EAGER_LOADS;

  /** Returns whether the claim is known to hold. It initializes no class. */
  *settle(env: Env, claim: SubtypeClaim): Task<boolean> {
    for (let needed = judge(claim); needed !== undefined; needed = judge(claim)) {
      if (this.loadsLeft === 0) return false;
      this.loadsLeft--;
      yield* env.vm.classes.load(env, claim.method.owner.loader, needed);
    }
    return true;
  }

  /** Leaves the claim with the loader of its class. */
  postpone(claim: SubtypeClaim): void {
    const needed = judge(claim);
    if (needed === undefined) return;
    const { awaitedBy } = claim.method.owner.loader;
    const waiting = awaitedBy.get(needed);
    if (waiting === undefined) awaitedBy.set(needed, [claim]);
    else waiting.push(claim);
  }

  /** Throws the `VerifyError` of a claim that this class shows to be false. */
  loaded(loader: Loader, name: string): void {
    const waiting = loader.awaitedBy.get(name);
    if (waiting === undefined) return;
    loader.awaitedBy.delete(name);
    for (const claim of waiting) this.postpone(claim);
  }
}
