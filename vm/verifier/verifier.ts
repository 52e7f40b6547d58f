/** Verifies a class before it is initialized or reflected on (JVMS 4.10, 5.4.1). The JDK's own are trusted. */
import { Flag } from '../classfile/access-flags.js';
import { MalformedClassFile } from '../classfile/byte-reader.js';
import type { ClassFile } from '../classfile/class-file.js';
import { Version } from '../classfile/versions.js';
import { constrainOverrides } from '../linking/loader-constraints.js';
import type { JavaClass } from '../loading/java-class.js';
import { type Env, isException, type Task } from '../task.js';
import { Fault, verifyError } from './fault.js';
import { MethodCheck, TooMuchWork } from './method-check.js';
import { decodeAll } from './static-rules.js';
import { type SubtypeClaim, SubtypeClaims } from './subtype-claims.js';
import { checkTypes } from './type-checking.js';
import { inferTypes } from './type-inference.js';

type Pass = (check: MethodCheck) => void;

function claimsOf(cls: JavaClass, pass: Pass): SubtypeClaim[] {
  const claims = new SubtypeClaims();
  for (const method of cls.methods) {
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

/** Returns the claims that are still open. */
function* settleAll(env: Env, claims: readonly SubtypeClaim[]): Task<SubtypeClaim[]> {
  const open = [];
  for (const claim of claims)
    if (!(yield* env.vm.classes.claims.settle(env, claim))) open.push(claim);
  return open;
}

/** HotSpot merges types where we keep a union, and so may never have needed a class that is absent. */
function* verifyOldClass(env: Env, cls: JavaClass): Task<SubtypeClaim[]> {
  try {
    return yield* settleAll(env, claimsOf(cls, inferTypes));
  } catch (error) {
    if (isException(env.vm, error, 'java/lang/NoClassDefFoundError')) return [];
    throw error;
  }
}

/** Its stack maps may be absent or stale, and then inference decides. So they leave no claim open. */
function* verifyJava6Class(env: Env, cls: JavaClass): Task<SubtypeClaim[]> {
  try {
    yield* settleAll(env, claimsOf(cls, checkTypes));
    return [];
  } catch (error) {
    if (error instanceof MalformedClassFile || isException(env.vm, error, 'java/lang/VerifyError'))
      return yield* verifyOldClass(env, cls);
    throw error;
  }
}

function verifyCode(env: Env, cls: JavaClass): Task<SubtypeClaim[]> {
  const { majorVersion } = cls.file as ClassFile;
  if (majorVersion < Version.java6) return verifyOldClass(env, cls);
  if (majorVersion === Version.java6) return verifyJava6Class(env, cls);
  return settleAll(env, claimsOf(cls, checkTypes));
}

/** Its supertypes come first. A class that fails is tried again at each use, as on HotSpot. */
export function* verify(env: Env, cls: JavaClass): Task<void> {
  if (cls.verified) return;
  env.vm.journal?.chores.noteVerification(cls);
  for (const supertype of [cls.superclass as JavaClass, ...cls.interfaces])
    yield* verify(env, supertype);
  const open = cls.isSpun ? [] : yield* verifyCode(env, cls);
  for (const claim of open) env.vm.classes.claims.postpone(claim);
  constrainOverrides(cls);
  cls.verified = true;
}
