/** Starts an agent, as the JDK's `instrument` library does: see the `java.lang.instrument` package. */
import fs from 'node:fs';
import path from 'node:path';
import querystring from 'node:querystring';
import { Edition } from '../../instrumentation/events/edition.js';
import { summarize } from '../boot.js';
import { slashed } from '../classfile/descriptors.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Value } from '../heap/values.js';
import { JavaError } from '../java-error.js';
import {
  call,
  callStatic,
  callVirtual,
  construct,
  type Env,
  exceptionOf,
  type Task,
} from '../task.js';
import type { Vm } from '../vm.js';
import { Agent } from './agents.js';
import { type Manifest, readManifest } from './manifest.js';

const IMPLEMENTATION = 'sun/instrument/InstrumentationImpl';

/** The ways in which an agent starts: the attribute that names its class, and the JDK's method that calls it. */
const STARTS = {
  commandLine: ['Premain-Class', 'loadClassAndCallPremain'],
  launcher: ['Launcher-Agent-Class', 'loadClassAndCallAgentmain'],
  attach: ['Agent-Class', 'loadClassAndCallAgentmain'],
} as const;

/** The jar cannot be read, or names no class for this way of starting. */
export class BadAgentJar extends Error {}

/** `jar=options`, as `-javaagent` and the attach protocol write it. */
function splitOptions(argument: string): [jar: string, options: string | null] {
  const at = argument.indexOf('=');
  return at < 0 ? [argument, null] : [argument.slice(0, at), argument.slice(at + 1)];
}

/** A library that is its own agent, as EclipseLink is, stays a part of the program. */
function* isOnClassPath(env: Env, className: string): Task<boolean> {
  const resource = env.vm.strings.create(`${slashed(className)}.class`);
  const signature = 'getSystemResource(Ljava/lang/String;)Ljava/net/URL;';
  return (yield* callStatic(env, 'java/lang/ClassLoader', signature, resource)) !== null;
}

/** Returns false for what is neither a jar nor a folder. */
export function appendToBootClassPath(vm: Vm, entry: string): boolean {
  const isAppended = vm.classes.bootClassPath.append(entry);
  if (isAppended) vm.agents.jars.add(fs.realpathSync(entry));
  return isAppended;
}

export function* appendToSystemClassPath(env: Env, jar: string): Task<void> {
  const getLoader = 'getSystemClassLoader()Ljava/lang/ClassLoader;';
  const loader = (yield* callStatic(env, 'java/lang/ClassLoader', getLoader)) as HeapObject;
  const name = 'appendToClassPathForInstrumentation';
  const append = loader.cls.inheritedMethod(name, '(Ljava/lang/String;)V');
  if (append === undefined)
    throw new JavaError('java/lang/UnsupportedOperationException', 'Not supported');
  yield* call(env, append, loader, env.vm.strings.create(jar));
}

/** Its entries are the paths of URIs, relative to the agent's jar. One that is absent is passed over. */
function followBootClassPath(vm: Vm, jar: string, manifest: Manifest): void {
  for (const entry of manifest['Boot-Class-Path']?.match(/\S+/g) ?? []) {
    const file = path.resolve(path.dirname(jar), querystring.unescape(entry.split('?')[0]));
    appendToBootClassPath(vm, file);
  }
}

function* newAgent(env: Env, jar: string, manifest: Manifest): Task<Agent> {
  const { vm } = env;
  const loadModule = 'loadModule(Ljava/lang/String;)Ljava/lang/Module;';
  const moduleName = vm.strings.create('java.instrument');
  yield* callStatic(env, 'jdk/internal/module/Modules', loadModule, moduleName);
  const can = (ability: string | undefined): boolean => ability?.toLowerCase() === 'true';
  const agent = new Agent(jar, can(manifest['Can-Retransform-Classes']));
  const position = vm.agents.all.push(agent) - 1;
  // The last flags are false: no prefixes for native methods, and from JDK 21 no warning to print.
  const [{ descriptor, signature }] = vm.classes
    .bootClass(IMPLEMENTATION)
    .declaredMethodsNamed('<init>');
  const words: Value[] = [position, 0, Number(can(manifest['Can-Redefine-Classes']))];
  while (words.length < signature.wordSlots.length - 1) words.push(0);
  const instrumentation = yield* construct(env, IMPLEMENTATION, descriptor, ...words);
  agent.instrumentation = vm.references.pin(instrumentation);
  return agent;
}

function* manifestOf(env: Env, jar: string): Task<Manifest> {
  try {
    return yield* readManifest(env, jar);
  } catch (error) {
    const reason = yield* summarize(env, yield* exceptionOf(env, error));
    throw new BadAgentJar(
      fs.existsSync(jar) ? `it is no jar (${reason})` : 'there is no such file',
    );
  }
}

/** Throws `BadAgentJar`, or what the agent throws. */
export function* loadAgent(
  caller: Env,
  start: keyof typeof STARTS,
  jar: string,
  options: string | null,
): Task<void> {
  const env = caller.housekeeping();
  const { vm } = env;
  const [attribute, starter] = STARTS[start];
  const manifest = yield* manifestOf(env, jar);
  const className = manifest[attribute];
  if (!className) throw new BadAgentJar(`its manifest has no ${attribute}`);
  const realPath = fs.realpathSync(jar);
  if (!(yield* isOnClassPath(env, className))) vm.agents.jars.add(realPath);
  followBootClassPath(vm, realPath, manifest);
  if (start !== 'launcher') yield* appendToSystemClassPath(env, jar);
  const agent = yield* newAgent(env, jar, manifest);
  const words = [vm.strings.create(className), vm.strings.createOrNull(options)];
  const signature = `${starter}(Ljava/lang/String;Ljava/lang/String;)V`;
  try {
    yield* callVirtual(env, agent.instrumentation, signature, ...words);
  } catch (error) {
    agent.isAbandoned = start === 'commandLine';
    throw error;
  }
}

/** What `VirtualMachine.loadAgent` makes of the library's answer. */
export enum AttachStatus {
  Loaded = 0,
  BadJar = 100,
  FailedToStart = 102,
}

/** `argument` is `jar=options`. As on HotSpot, what the agent throws is printed. */
export function* attachAgent(env: Env, argument: string): Task<AttachStatus> {
  try {
    yield* loadAgent(env, 'attach', ...splitOptions(argument));
    return AttachStatus.Loaded;
  } catch (error) {
    if (error instanceof BadAgentJar) return AttachStatus.BadJar;
    yield* callVirtual(env, yield* exceptionOf(env, error), 'printStackTrace()V');
    return AttachStatus.FailedToStart;
  }
}

function* reasonOf(env: Env, error: unknown): Task<string> {
  if (error instanceof BadAgentJar) return error.message;
  const exception = yield* exceptionOf(env, error);
  const isWrapper = exception.cls.name === 'java/lang/reflect/InvocationTargetException';
  return yield* summarize(env, isWrapper ? (exception.$target as HeapObject) : exception);
}

/** `java` would give up at an agent that does not start. A program can still be checked without it. */
export function* loadCommandLineAgents(env: Env): Task<void> {
  if (env.vm.edition === Edition.First) return;
  for (const argument of env.vm.options.agents ?? []) {
    try {
      yield* loadAgent(env, 'commandLine', ...splitOptions(argument));
    } catch (error) {
      const reason = yield* reasonOf(env, error);
      env.vm.host.warn(`-javaagent:${argument} is skipped: ${reason}`);
    }
  }
}
