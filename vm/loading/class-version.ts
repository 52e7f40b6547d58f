import { type BootstrapMethod, readBootstrapMethods } from '../classfile/attributes.js';
import type { ClassFile } from '../classfile/class-file.js';
import type { ConstantPool } from '../classfile/constant-pool.js';
import type { JavaClass } from './java-class.js';

/**
 * One class file of a class, with its run-time constant pool (JVMS 5.1). A class has one version,
 * unless an agent redefines it. A call that is under way then goes on in the version it began in.
 */
export class ClassVersion {
  readonly pool: ConstantPool;
  /** By constant pool index. */
  readonly resolved: unknown[] = [];
  private bootstrapMethods: readonly BootstrapMethod[] | null = null;

  /** `base` is the class file that a retransformation starts from. */
  constructor(
    readonly cls: JavaClass,
    readonly file: ClassFile,
    public base = file.bytes,
  ) {
    this.pool = file.pool;
  }

  bootstrapMethod(index: number): BootstrapMethod {
    return (this.bootstrapMethods ??= readBootstrapMethods(this.file))[index];
  }
}
