/** What the JDK's selectors stand on in its library for macOS. */
import { Channel, Poll } from '../../../../os/channels/channel.js';
import { InterestSet } from '../../../../os/channels/interest-set.js';
import { channelOf } from '../../../../os/channels/java-channels.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import type { Env } from '../../../../task.js';
import type { NativeClass } from '../../../native.js';

/** The layout of an event in native memory, which the JDK asks for. */
const EVENT = { bytes: 8, descriptorAt: 0, filterAt: 4, flagsAt: 6 };
const Filter = { read: -1, write: -2 };
const Flag = { remove: 0x2, oneShot: 0x10 };

/** Reading and writing are separate interests in a kqueue, so the key's lowest bit tells which. */
function keyOf(descriptor: number, filter: number): number {
  return (descriptor << 1) | Number(filter === Filter.write);
}

/** To add an interest that is there already is to modify it. */
function change(env: Env, own: number, descriptor: number, filter: number, flags: number): void {
  const queue = channelOf(env, own, InterestSet);
  const key = keyOf(descriptor, filter);
  const wish = {
    events: filter === Filter.write ? Poll.out : Poll.in,
    isOneShot: (flags & Flag.oneShot) !== 0,
  };
  if (flags & Flag.remove) queue.remove(key);
  else if (queue.has(key)) queue.modify(key, wish);
  else queue.add(key, channelOf(env, descriptor, Channel), wish);
}

export const kqueue: NativeClass = {
  className: 'sun/nio/ch/KQueue',
  methods: throwingIoException({
    keventSize: () => EVENT.bytes,
    identOffset: () => EVENT.descriptorAt,
    filterOffset: () => EVENT.filterAt,
    flagsOffset: () => EVENT.flagsAt,
    create: ({ vm }) => vm.service(DescriptorTable).add(new InterestSet()),

    /** Returns 0 or the error's number. */
    register: (env, own: number, descriptor: number, filter: number, flags: number) =>
      env.vm.platform.errnoAfter(() => change(env, own, descriptor, filter, flags)),

    *poll(env, own: number, address: bigint, limit: number, millis: bigint) {
      const queue = channelOf(env, own, InterestSet);
      yield* queue.poll(env, Poll.in, Number(millis));
      const ready = queue.takeReady(limit);
      const table = env.vm.memory.bytes(address, ready.length * EVENT.bytes).fill(0);
      ready.forEach(({ key }, index) => {
        const event = table.subarray(index * EVENT.bytes);
        event.writeInt32LE(key >> 1, EVENT.descriptorAt);
        event.writeInt16LE(key & 1 ? Filter.write : Filter.read, EVENT.filterAt);
      });
      return ready.length;
    },
  }),
};
