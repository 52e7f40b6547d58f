/** Verifies a class before it is initialized or reflected on (JVMS 4.10, 5.4.1). The JDK's own are trusted. */
import { Flag } from '../classfile/access-flags.js';
import { MalformedClassFile } from '../classfile/byte-reader.js';
import { Version } from '../classfile/versions.js';
import { constrainOverrides } from '../linking/loader-constraints.js';
import type { ClassVersion } from '../loading/class-version.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import { type Env, isException, type Task } from '../task.js';
import { Fault, verifyError } from './fault.js';
import { MethodCheck, TooMuchWork } from './method-check.js';
import { decodeAll } from './static-rules.js';
import { type SubtypeClaim, SubtypeClaims } from './subtype-claims.js';
import { checkTypes } from './type-checking.js';
import { inferTypes } from './type-inference.js';
import { VerifiedClasses } from './verified-classes.js';

type Pass = (check: MethodCheck) => void;

function runPass(methods: readonly Method[], pass: Pass): SubtypeClaim[] {
  const claims = new SubtypeClaims();
  for (const method of methods) {
    if (method.has(Flag.abstract | Flag.native)) continue;
    const check = new MethodCheck(method, claims);
    try {
      decodeAll(check);
      pass(check);
    } catch (error) {
      if (error instanceof Fault) throw verifyError(error, method, check.pc);
      if (!(error instanceof TooMuchWork)) throw error;
    }
  }
  return claims.all;
}

function claimsOf(methods: readonly Method[], pass: Pass): SubtypeClaim[] {
  if (methods.length === 0) return [];
  const [{ version, owner }] = methods;
  const verified = owner.vm.service(VerifiedClasses);
  return verified.claimsOf(version, methods, pass.name, () => runPass(methods, pass));
}

/** Returns the claims that are still open. */
function* settleAll(env: Env, claims: readonly SubtypeClaim[]): Task<SubtypeClaim[]> {
  const open = [];
  for (const claim of claims)
    if (!(yield* env.vm.classes.claims.settle(env, claim))) open.push(claim);
  return open;
}

/** HotSpot merges types where we keep a union, and so may never have needed a class that is absent. */
function* verifyOldClass(env: Env, methods: readonly Method[]): Task<SubtypeClaim[]> {
  try {
    return yield* settleAll(env, claimsOf(methods, inferTypes));
  } catch (error) {
    if (isException(env.vm, error, 'java/lang/NoClassDefFoundError')) return [];
    throw error;
  }
}

/** Its stack maps may be absent or stale, and then inference decides. So they leave no claim open. */
function* verifyJava6Class(env: Env, methods: readonly Method[]): Task<SubtypeClaim[]> {
  try {
    yield* settleAll(env, claimsOf(methods, checkTypes));
    return [];
  } catch (error) {
    if (error instanceof MalformedClassFile || isException(env.vm, error, 'java/lang/VerifyError'))
      return yield* verifyOldClass(env, methods);
    throw error;
  }
}

function openClaimsOf(
  env: Env,
  version: ClassVersion,
  methods: readonly Method[],
): Task<SubtypeClaim[]> {
  const { majorVersion } = version.file;
  if (majorVersion < Version.java6) return verifyOldClass(env, methods);
  if (majorVersion === Version.java6) return verifyJava6Class(env, methods);
  return settleAll(env, claimsOf(methods, checkTypes));
}

/** `methods` are those of one version of a class. */
export function* verifyMethods(
  env: Env,
  version: ClassVersion,
  methods: readonly Method[],
): Task<void> {
  for (const claim of yield* openClaimsOf(env, version, methods))
    env.vm.classes.claims.postpone(claim);
}

/** Its supertypes come first. A class that fails is tried again at each use, as on HotSpot. */
export function* verify(env: Env, cls: JavaClass): Task<void> {
  if (cls.verified) return;
  env.vm.journal?.chores.noteVerification(cls);
  for (const supertype of [cls.superclass as JavaClass, ...cls.interfaces])
    yield* verify(env, supertype);
  if (!cls.isSpun) yield* verifyMethods(env, cls.version, cls.methods);
  constrainOverrides(cls);
  cls.verified = true;
}
