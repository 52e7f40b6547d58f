/**
 * Gives loaded classes new code. Links, tables and handles go on naming a class's first methods, and
 * each of those passes its calls to its current replacement. So nothing need be linked again, and a
 * search can take the change back.
 */
import { type MemberInfo, parseClassFile } from '../classfile/class-file.js';
import { checkFormat } from '../classfile/format-check.js';
import type { Code } from '../code/code.js';
import { JavaError } from '../java-error.js';
import { ClassVersion } from '../loading/class-version.js';
import { checkVersion } from '../loading/definition-checks.js';
import type { JavaClass } from '../loading/java-class.js';
import { Method } from '../loading/method.js';
import type { Env, Task } from '../task.js';
import { verify, verifyMethods } from '../verifier/verifier.js';
import type { Vm } from '../vm.js';
import { checkSameShape, signatureOf } from './redefinition-checks.js';
import {
  letReadAgents,
  retransform,
  type Subject,
  transform,
  type Transformed,
} from './transformers.js';

interface Redefinition {
  readonly version: ClassVersion;
  /** In the order of the class's first methods. */
  readonly methods: readonly Method[];
}

export function isModifiable(cls: JavaClass): boolean {
  return cls.file !== null && !cls.hidden;
}

function subjectOf(cls: JavaClass): Subject {
  return { loader: cls.loader, name: cls.name, domain: cls.protectionDomain, redefined: cls };
}

function* prepare(env: Env, cls: JavaClass, { bytes, base }: Transformed): Task<Redefinition> {
  const file = parseClassFile(bytes);
  checkVersion(env.vm, file);
  if (!cls.jdk) checkFormat(file);
  checkSameShape(cls.version.file, file);
  const version = new ClassVersion(cls, file, base);
  const infos = new Map(file.methods.map((info) => [signatureOf(info), info]));
  const methods = cls.methods.map(
    ({ info, index }) => new Method(version, infos.get(signatureOf(info)) as MemberInfo, index),
  );
  yield* verify(env, cls);
  if (!cls.jdk && env.vm.options.verify !== false) yield* verifyMethods(env, version, methods);
  yield* letReadAgents(env, subjectOf(cls));
  return { version, methods };
}

function adoptVersion(version: ClassVersion): void {
  const { cls, file } = version;
  cls.currentVersion = version;
  cls.declaredFields.forEach((field, index) => (field.info = file.fields[index]));
}

function install(vm: Vm, { version, methods }: Redefinition): void {
  const { cls } = version;
  const earlier = cls.version;
  adoptVersion(version);
  const restorers = cls.methods.map((method) => {
    if (method.code !== null) vm.compiler.forget(method.code);
    return method.replaceBy(methods[method.index]);
  });
  vm.journal?.classRedefined(version, () => {
    adoptVersion(earlier);
    for (const restore of restorers) restore();
  });
}

/** With that of replaced methods, which may still be running. */
function* codeOf(cls: JavaClass): Generator<Code> {
  for (const first of cls.methods) {
    for (let method: Method | null = first.current; method !== null; method = method.replaces)
      if (method.code !== null) yield method.code;
  }
}

/** Compiled code and span analysis look into callees. What they made of these classes is void. */
function dropAssumptions(vm: Vm, redefined: readonly JavaClass[]): void {
  for (const cls of vm.classes.all) {
    for (const code of codeOf(cls)) {
      if (!redefined.some((each) => code.reliesOn?.has(each))) continue;
      code.covered = code.reliesOn = null;
      vm.compiler.forget(code);
    }
  }
}

/** The JDK keeps the members and annotations that it has reflected on while this count stands. */
function dropReflectionData(vm: Vm, redefined: readonly JavaClass[]): void {
  for (const cls of vm.classes.all) {
    if (cls.hasMirror && redefined.some((each) => cls.isSubtypeOf(each)))
      cls.mirror.$classRedefinedCount = (cls.mirror.$classRedefinedCount as number) + 1;
  }
}

/** Either all the classes change, or none. */
function* redefineAll(
  env: Env,
  classes: readonly JavaClass[],
  fileOf: (cls: JavaClass, position: number) => Task<Transformed>,
): Task<void> {
  const { vm, thread } = env;
  if (!classes.every(isModifiable))
    throw new JavaError('java/lang/instrument/UnmodifiableClassException');
  const redefinitions = [];
  for (const [position, cls] of classes.entries())
    redefinitions.push(yield* prepare(env, cls, yield* fileOf(cls, position)));
  // This thread's frames leave compiled code, as those of every suspended thread have.
  thread.spilling = true;
  yield thread.suspend();
  for (const redefinition of redefinitions) install(vm, redefinition);
  dropAssumptions(vm, classes);
  dropReflectionData(vm, classes);
}

export function redefineClasses(
  env: Env,
  classes: readonly JavaClass[],
  files: readonly Buffer[],
): Task<void> {
  return redefineAll(env, classes, (cls, at) => transform(env, subjectOf(cls), files[at]));
}

export function retransformClasses(env: Env, classes: readonly JavaClass[]): Task<void> {
  return redefineAll(env, classes, (cls) => retransform(env, subjectOf(cls), cls.version.base));
}
