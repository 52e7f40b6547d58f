/** The natives of `UnixNativeDispatcher` for extended attributes. A size of 0 asks for the size. */
import { stringAt } from '../../../../os/c-strings.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { SystemError } from '../../../../os/errno.js';
import { ExtendedAttributes } from '../../../../os/extended-attributes.js';
import type { Env } from '../../../../task.js';
import type { NativeFunctions } from '../../../native.js';

function hostOf({ vm }: Env, descriptor: number): number {
  return vm.service(DescriptorTable).get(descriptor).hostDescriptor;
}

function nameAt(env: Env, address: bigint): string {
  return stringAt(env, address).toString('latin1');
}

function copyOut({ vm }: Env, bytes: Buffer, address: bigint, size: number): number {
  if (size === 0) return bytes.length;
  if (size < bytes.length) throw new SystemError('ERANGE');
  return bytes.copy(vm.memory.bytes(address, size));
}

export const EXTENDED_ATTRIBUTES: NativeFunctions = {
  fgetxattr0(env, descriptor: number, name: bigint, address: bigint, size: number) {
    const value = env.vm
      .service(ExtendedAttributes)
      .get(hostOf(env, descriptor), nameAt(env, name));
    return copyOut(env, value, address, size);
  },

  fsetxattr0(env, descriptor: number, name: bigint, address: bigint, size: number) {
    const value = Buffer.from(size === 0 ? [] : env.vm.memory.bytes(address, size));
    env.vm.service(ExtendedAttributes).set(hostOf(env, descriptor), nameAt(env, name), value);
  },

  fremovexattr0: (env, descriptor: number, name: bigint) =>
    env.vm.service(ExtendedAttributes).remove(hostOf(env, descriptor), nameAt(env, name)),

  flistxattr(env, descriptor: number, address: bigint, size: number) {
    const names = env.vm.service(ExtendedAttributes).names(hostOf(env, descriptor));
    const list = Buffer.from(names.map((name) => `${name}\0`).join(''), 'latin1');
    return copyOut(env, list, address, size);
  },
};
