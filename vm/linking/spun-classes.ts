/** Defines the hidden classes that the VM writes for a call site. */
import type { Role } from '../../instrumentation/events/mode.js';
import { parseClassFile } from '../classfile/class-file.js';
import type { ClassWriter } from '../classfile/class-writer.js';
import type { NameAndType } from '../classfile/constant-pool.js';
import type { ClassVersion } from '../loading/class-version.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Env, Task } from '../task.js';
import { nestHostOf } from './access-control.js';

export interface CallSite extends NameAndType {
  readonly host: JavaClass;
  /** The version of the host that the call site is in. */
  readonly from: ClassVersion;
  /** The bootstrap method's static arguments. */
  readonly argumentIndexes: readonly number[];
  readonly line: number | null;
}

/** The class joins its host's nest, and is initialized. */
export function* defineSpunClass(
  env: Env,
  host: JavaClass,
  writer: ClassWriter,
  role: Role,
): Task<JavaClass> {
  const cls = yield* env.vm.classes.define(
    env,
    host.loader,
    parseClassFile(writer.toBytes()),
    true,
  );
  cls.nestHost = yield* nestHostOf(env, host);
  cls.protectionDomain = host.protectionDomain;
  cls.spunRole = role;
  yield* env.vm.initializer.initialize(env, cls);
  return cls;
}
