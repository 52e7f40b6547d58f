import type os from 'node:os';
import type { HeapObject } from '../../../heap/heap-object.js';
import { textOf } from '../../../heap/strings.js';
import type { Reference } from '../../../heap/values.js';
import {
  bytesOfAddress,
  dottedOf,
  isInet4,
  newInetAddress,
} from '../../../os/channels/java-channels.js';
import { throwingSocketException } from '../../../os/exceptions.js';
import {
  hardwareAddressOf,
  type HostInterface,
  hostInterfaces,
  InterfaceFlag,
  interfaceNamed,
  mtuOf,
} from '../../../os/host/network-interfaces.js';
import { construct, type Env, type Task } from '../../../task.js';
import { type NativeClass, type NativeFunction, nothingToDo } from '../../native.js';

const INTERFACE = 'java/net/NetworkInterface';
const BINDING = 'java/net/InterfaceAddress';

function* newBinding(
  env: Env,
  { flags }: HostInterface,
  { address, netmask }: os.NetworkInterfaceInfoIPv4,
): Task<HeapObject> {
  const binding = yield* construct(env, BINDING, '()V');
  const mask = bytesOfAddress(netmask);
  binding.$address = yield* newInetAddress(env, address);
  binding.$maskLength = Math.clz32(~mask.readInt32BE());
  if (flags & InterfaceFlag.broadcast) {
    const broadcast = bytesOfAddress(address).map((byte, index) => byte | ~mask[index]);
    binding.$broadcast = yield* newInetAddress(env, broadcast.join('.'));
  }
  return binding;
}

function* newInterface(env: Env, found: HostInterface | undefined): Task<Reference> {
  if (found === undefined) return null;
  const { heap, strings } = env.vm;
  const bindings = [];
  for (const address of found.addresses) bindings.push(yield* newBinding(env, found, address));
  const object = yield* construct(env, INTERFACE, '()V');
  object.$name = object.$displayName = strings.create(found.name);
  object.$index = found.index;
  object.$addrs = heap.arrayOf(
    'java/net/InetAddress',
    bindings.map((each) => each.$address as Reference),
    env.place,
  );
  object.$bindings = heap.arrayOf(BINDING, bindings, env.place);
  object.$childs = heap.arrayOf(INTERFACE, [], env.place);
  return object;
}

function holderOf(address: HeapObject): HostInterface | undefined {
  if (!isInet4(address)) return undefined;
  return hostInterfaces().find(({ addresses }) =>
    addresses.some((each) => each.address === dottedOf(address)),
  );
}

function hasFlag(flag: number): NativeFunction {
  return (_, name: HeapObject) => (interfaceNamed(textOf(name)).flags & flag) !== 0;
}

export const networkInterface: NativeClass = {
  className: INTERFACE,
  methods: throwingSocketException({
    init: nothingToDo,
    isUp0: hasFlag(InterfaceFlag.up),
    isLoopback0: hasFlag(InterfaceFlag.loopback),
    isP2P0: hasFlag(InterfaceFlag.pointToPoint),
    supportsMulticast0: hasFlag(InterfaceFlag.multicast),
    getMTU0: (_, name: HeapObject) => mtuOf(interfaceNamed(textOf(name))),
    boundInetAddress0: (_, address: HeapObject) => holderOf(address) !== undefined,

    getMacAddr0({ vm, place }, _address, name: HeapObject) {
      const bytes = hardwareAddressOf(interfaceNamed(textOf(name)));
      return bytes === null ? null : vm.heap.byteArrayOf(bytes, place);
    },

    /** The JDK lists them last first. */
    *getAll(env) {
      const all = [];
      for (const each of hostInterfaces()) all.unshift(yield* newInterface(env, each));
      return env.vm.heap.arrayOf(INTERFACE, all, env.place);
    },

    *getByName0(env, name: HeapObject) {
      return yield* newInterface(
        env,
        hostInterfaces().find((each) => each.name === textOf(name)),
      );
    },

    *getByIndex0(env, index: number) {
      return yield* newInterface(
        env,
        hostInterfaces().find((each) => each.index === index),
      );
    },

    *getByInetAddress0(env, address: HeapObject) {
      return yield* newInterface(env, holderOf(address));
    },
  }),
};
