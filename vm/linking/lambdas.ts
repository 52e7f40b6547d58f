/** Links a lambda or method reference by writing its class, as `LambdaMetafactory` specifies it. */
import { Role } from '../../instrumentation/events/mode.js';
import { Flag } from '../classfile/access-flags.js';
import { ClassWriter, type CodeWriter } from '../classfile/class-writer.js';
import { ReferenceKind } from '../classfile/constant-pool.js';
import {
  classNameOf,
  descriptorOf,
  kindOf,
  type MethodDescriptor,
  parseMethodDescriptor,
} from '../classfile/descriptors.js';
import type { Callable, Method } from '../loading/method.js';
import { roleOf } from '../loading/roles.js';
import type { Env, Task } from '../task.js';
import { convert } from './conversions.js';
import { resolveMethod } from './resolution.js';
import { type CallSite, defineSpunClass } from './spun-classes.js';

const FACTORY = 'get$Lambda';

const INVOKERS: Readonly<Partial<Record<ReferenceKind, string>>> = {
  [ReferenceKind.InvokeVirtual]: 'invokevirtual',
  [ReferenceKind.InvokeStatic]: 'invokestatic',
  [ReferenceKind.InvokeSpecial]: 'invokespecial',
  [ReferenceKind.NewInvokeSpecial]: 'invokespecial',
  [ReferenceKind.InvokeInterface]: 'invokeinterface',
};

interface Implementation {
  readonly kind: ReferenceKind;
  readonly className: string;
  readonly method: Method;
  readonly inInterface: boolean;
}

class LambdaNumbers {
  next = 1;
}

function fieldName(position: number): string {
  return `arg$${position + 1}`;
}

/** Its type as a method handle: with the receiver as a parameter, and a constructor's class as result. */
function typeOf({ kind, className, method }: Implementation): MethodDescriptor {
  const { parameters, result } = parseMethodDescriptor(method.descriptor);
  if (kind === ReferenceKind.NewInvokeSpecial)
    return { parameters, result: descriptorOf(className) };
  return {
    parameters: method.isStatic ? parameters : [descriptorOf(className), ...parameters],
    result,
  };
}

class LambdaWriter extends ClassWriter {
  private readonly captured: readonly string[];
  /** Two for each parameter or capture, and some to spare. */
  private readonly slots: number;

  constructor(
    name: string,
    private readonly site: CallSite,
    private readonly implementation: Implementation,
  ) {
    const { parameters, result } = parseMethodDescriptor(site.descriptor);
    super(
      name,
      Flag.final | Flag.super | Flag.synthetic,
      [classNameOf(result)],
      site.host.sourceFile,
    );
    this.captured = parameters;
    this.slots = 2 * typeOf(implementation).parameters.length + 4;
    parameters.forEach((type, position) =>
      this.addField(Flag.private | Flag.final, fieldName(position), type),
    );
    this.addConstructor();
    this.addFactory();
    this.addForwarder();
  }

  private get constructorDescriptor(): string {
    return `(${this.captured.join('')})V`;
  }

  private addConstructor(): void {
    const shape = {
      flags: Flag.private,
      name: '<init>',
      descriptor: this.constructorDescriptor,
      slots: this.slots,
    };
    this.addMethod(shape, (code) => {
      let slot = 1;
      this.captured.forEach((type, position) => {
        code.op('aload_0');
        slot = code.load(type, slot);
        code.field('putfield', this.name, fieldName(position), type);
      });
      code.return('V');
    });
  }

  private addFactory(): void {
    const shape = {
      flags: Flag.private | Flag.static,
      name: FACTORY,
      descriptor: this.site.descriptor,
      slots: this.slots,
    };
    this.addMethod(shape, (code) => {
      code.type('new', this.name).op('dup');
      this.captured.reduce((slot, type) => code.load(type, slot), 0);
      code.invoke('invokespecial', this.name, '<init>', this.constructorDescriptor).op('areturn');
    });
  }

  private addForwarder(): void {
    const { from, argumentIndexes, name, line } = this.site;
    const descriptor = from.pool.methodType(argumentIndexes[0]);
    const declared = parseMethodDescriptor(descriptor);
    const enforced = parseMethodDescriptor(from.pool.methodType(argumentIndexes[2]));
    this.addMethod({ flags: Flag.public, name, descriptor, slots: this.slots, line }, (code) => {
      this.callImplementation(code, declared, enforced);
      convert(code, typeOf(this.implementation).result, declared.result, declared.result);
      code.return(declared.result);
    });
  }

  private callImplementation(
    code: CodeWriter,
    declared: MethodDescriptor,
    enforced: MethodDescriptor,
  ): void {
    const { kind, className, method, inInterface } = this.implementation;
    const wanted = typeOf(this.implementation).parameters.slice(this.captured.length);
    if (kind === ReferenceKind.NewInvokeSpecial) code.type('new', className).op('dup');
    this.captured.forEach((type, position) =>
      code.op('aload_0').field('getfield', this.name, fieldName(position), type),
    );
    let slot = 1;
    declared.parameters.forEach((type, position) => {
      slot = code.load(type, slot);
      convert(code, type, wanted[position], enforced.parameters[position]);
    });
    code.invoke(INVOKERS[kind] as string, className, method.name, method.descriptor, inInterface);
  }
}

/** The JDK's own linker serves what needs a method handle, and says what is wrong with a bad call site. */
function canCallDirectly(
  { host, from, descriptor, argumentIndexes }: CallSite,
  implementation: Implementation,
): boolean {
  const { kind, method } = implementation;
  const isSuperCall = kind === ReferenceKind.InvokeSpecial && !method.has(Flag.private);
  const declared = parseMethodDescriptor(from.pool.methodType(argumentIndexes[0]));
  const count = parseMethodDescriptor(descriptor).parameters.length + declared.parameters.length;
  const { parameters, result } = typeOf(implementation);
  const fits = count === parameters.length && (kindOf(result) !== 'V' || declared.result === 'V');
  return fits && !isSuperCall && !host.hidden;
}

export function* linkLambda(env: Env, site: CallSite): Task<Callable | undefined> {
  const { host, from, argumentIndexes, descriptor } = site;
  const { kind, memberIndex } = from.pool.methodHandle(argumentIndexes[1]);
  if (INVOKERS[kind] === undefined) return undefined;
  const { classIndex, inInterface, descriptor: wanted } = from.pool.member(memberIndex);
  const method = yield* resolveMethod(env, from, memberIndex);
  const implementation = { kind, className: from.pool.className(classIndex), method, inInterface };
  if (wanted !== method.descriptor || !canCallDirectly(site, implementation)) return undefined;
  const name = `${host.name}$$Lambda$${env.vm.service(LambdaNumbers).next++}`;
  const role = host.jdk ? Role.Transparent : roleOf(host, site.name);
  const cls = yield* defineSpunClass(env, host, new LambdaWriter(name, site, implementation), role);
  if (cls.instanceFields.length > 0) return cls.declaredMethod(FACTORY, descriptor);
  const instance = env.vm.references.pin(env.vm.heap.newObject(cls, env.vm.housekeeping));
  return { entry: () => instance };
}
