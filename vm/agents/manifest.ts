/** What an agent's jar says of itself. The JDK reads it. */
import type { HeapObject } from '../heap/heap-object.js';
import { textOf } from '../heap/strings.js';
import type { Reference } from '../heap/values.js';
import { callVirtual, construct, type Env, type Task } from '../task.js';

const ATTRIBUTES = [
  'Premain-Class',
  'Agent-Class',
  'Launcher-Agent-Class',
  'Boot-Class-Path',
  'Can-Redefine-Classes',
  'Can-Retransform-Classes',
] as const;

export type Manifest = Partial<Record<(typeof ATTRIBUTES)[number], string>>;

function* agentAttributes(env: Env, javaManifest: HeapObject): Task<Manifest> {
  const getMain = 'getMainAttributes()Ljava/util/jar/Attributes;';
  const getValue = 'getValue(Ljava/lang/String;)Ljava/lang/String;';
  const main = (yield* callVirtual(env, javaManifest, getMain)) as HeapObject;
  const manifest: Manifest = {};
  for (const name of ATTRIBUTES) {
    const value = yield* callVirtual(env, main, getValue, env.vm.strings.create(name));
    if (value !== null) manifest[name] = textOf(value).trim();
  }
  return manifest;
}

/** Throws an `IOException` for what is no jar. */
export function* readManifest(env: Env, jar: string): Task<Manifest> {
  const path = env.vm.strings.create(jar);
  const file = yield* construct(env, 'java/util/jar/JarFile', '(Ljava/lang/String;Z)V', path, 0);
  try {
    const found = (yield* callVirtual(
      env,
      file,
      'getManifest()Ljava/util/jar/Manifest;',
    )) as Reference;
    return found === null ? {} : yield* agentAttributes(env, found);
  } finally {
    yield* callVirtual(env, file, 'close()V');
  }
}
