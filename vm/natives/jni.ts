/**
 * JNI libraries cannot be loaded. A program that only probes for one gets the `UnsatisfiedLinkError`
 * that it is prepared for, and goes on with its fallback. One that needed it ends as unsupported.
 */
import { methodSitesOf } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import { textOf } from '../heap/strings.js';
import { JavaError, Unsupported, UnsupportedExit } from '../java-error.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import type { Env } from '../task.js';
import type { Obstacle } from '../testing/test-scope.js';
import { UncheckedTests } from '../testing/unchecked-tests.js';
import type { Vm } from '../vm.js';

const LINK_ERROR = 'java/lang/UnsatisfiedLinkError';

function isLinkerRefusal({ cls, $detailMessage: message }: HeapObject): boolean {
  const isUnsupported = cls.name === 'java/lang/UnsupportedOperationException';
  return isUnsupported && message !== null && textOf(message).includes('support native linker');
}

function isLinkError(exception: HeapObject): boolean {
  const seen = new Set<HeapObject>();
  for (
    let each: HeapObject | null = exception;
    each !== null && !seen.has(each);
    each = each.$cause as HeapObject | null
  ) {
    if (each.cls.name === LINK_ERROR || isLinkerRefusal(each)) return true;
    seen.add(each);
  }
  return false;
}

export class Jni {
  private library: Obstacle | null = null;
  private method: Obstacle | null = null;
  /** The classes that were on the stack when a library was refused. */
  private readonly loaders = new Set<JavaClass>();

  constructor(private readonly vm: Vm) {}

  refuseLibrary(name: string, env: Env): JavaError {
    const { place } = env;
    const error = new JavaError(LINK_ERROR, `${name}: racecheck cannot load JNI libraries`);
    if (this.vm.agents.areAtWork(place)) return error;
    const message = `the program loads the JNI library ${name}, which racecheck cannot run`;
    if (this.library === null) this.vm.host.warn(`${message}; it gets an UnsatisfiedLinkError`);
    this.library = { reason: message, place };
    this.vm.service(UncheckedTests).suspect(env, this.library);
    for (const { method } of methodSitesOf(place)) this.loaders.add(method.owner);
    return error;
  }

  /** The foreign linker calls C as JNI does, and a program may have a fallback for it too. */
  refuseLinker(env: Env): void {
    const reason = 'the program asks for the foreign linker, which racecheck cannot run';
    this.vm.host.warn(`${reason}; it gets an UnsupportedOperationException`);
    this.library = { reason, place: env.place };
    this.vm.service(UncheckedTests).suspect(env, this.library);
  }

  /** A class that calls its natives although its library was refused has no fallback. */
  refuseMethod(method: Method, env: Env): JavaError | Unsupported {
    const message = `the native method ${method.describe()} needs a JNI library, which racecheck cannot run`;
    if (this.loaders.has(method.owner)) return new Unsupported(message);
    this.method = { reason: message, place: env.place };
    this.vm.service(UncheckedTests).suspect(env, this.method);
    return new JavaError(LINK_ERROR, method.describe());
  }

  /** A thread dies of this exception. */
  checkUncaught(exception: HeapObject): void {
    if (isLinkError(exception)) this.fail(this.library ?? this.method);
  }

  /** A failure may well be the missing library's doing, unless tests have been blamed already. */
  checkExit(status: number): void {
    if (status !== 0 && this.vm.service(UncheckedTests).count === 0) this.fail(this.library);
  }

  private fail(refusal: Obstacle | null): void {
    if (refusal === null) return;
    this.vm.failedAt = refusal.place;
    throw new UnsupportedExit(refusal.reason);
  }
}
