/** Passes a class file through the agents' transformers, in the order that `ClassFileTransformer` gives. */
import type { HeapObject } from '../heap/heap-object.js';
import { type ByteArray, bytesOf } from '../heap/java-array.js';
import type { Reference } from '../heap/values.js';
import { type JavaClass, packageOf } from '../loading/java-class.js';
import type { Loader } from '../loading/loader.js';
import { callStatic, callVirtual, type Env, type Task } from '../task.js';
import type { Agent } from './agents.js';

const TRANSFORM =
  'transform(Ljava/lang/Module;Ljava/lang/ClassLoader;Ljava/lang/String;Ljava/lang/Class;Ljava/security/ProtectionDomain;[BZ)[B';

/** The class that is being loaded or redefined. */
export interface Subject {
  readonly loader: Loader;
  /** Null if its loader did not say. */
  readonly name: string | null;
  readonly domain: Reference;
  readonly redefined?: JavaClass;
}

export interface Transformed {
  readonly bytes: Buffer;
  /** What a retransformation starts from: the work of the transformers that it does not call again. */
  readonly base: Buffer;
}

function namedModuleOf({ loader, name }: Subject): Reference {
  return loader.modulesByPackage.get(packageOf(name ?? ''))?.object ?? null;
}

/** The code that an agent adds to a named module must be able to read the agent's classes. */
export function* letReadAgents(env: Env, subject: Subject): Task<void> {
  const module = namedModuleOf(subject);
  if (module === null) return;
  const signature = 'transformedByAgent(Ljava/lang/Module;)V';
  yield* callStatic(env.housekeeping(), 'jdk/internal/module/Modules', signature, module);
}

/** Returns `bytes` itself if the agent changes nothing. The JDK drops what a transformer throws. */
function* showTo(
  env: Env,
  agent: Agent,
  subject: Subject,
  bytes: Buffer,
  retransformers: boolean,
): Task<Buffer> {
  const { vm, thread, place } = env;
  if (!(retransformers ? agent.retransforms : agent.transforms)) return bytes;
  if (agent.isAbandoned || agent.transforming.has(thread)) return bytes;
  const words = [
    namedModuleOf(subject),
    subject.loader.object,
    vm.strings.createOrNull(subject.name),
    subject.redefined?.mirror ?? null,
    subject.domain,
    vm.heap.byteArrayOf(bytes, place),
    Number(retransformers),
  ];
  agent.transforming.add(thread);
  try {
    const result = yield* callVirtual(
      env,
      agent.instrumentation as HeapObject,
      TRANSFORM,
      ...words,
    );
    return result === null ? bytes : Buffer.from(bytesOf(result as ByteArray));
  } finally {
    agent.transforming.delete(thread);
  }
}

function* showToAll(
  env: Env,
  subject: Subject,
  given: Buffer,
  retransformers: boolean,
): Task<Buffer> {
  let bytes = given;
  for (const agent of env.vm.agents.all)
    bytes = yield* showTo(env.housekeeping(), agent, subject, bytes, retransformers);
  if (bytes !== given) yield* letReadAgents(env, subject);
  return bytes;
}

export function* retransform(env: Env, subject: Subject, base: Buffer): Task<Transformed> {
  return { bytes: yield* showToAll(env, subject, base, true), base };
}

/** For a class file that is loaded, or given to `redefineClasses`. */
export function* transform(env: Env, subject: Subject, bytes: Buffer): Task<Transformed> {
  if (!env.vm.agents.haveTransformers) return { bytes, base: bytes };
  return yield* retransform(env, subject, yield* showToAll(env, subject, bytes, false));
}
