/** What the JDK's selectors stand on in its library for Linux. */
import { Channel, Poll } from '../../../../os/channels/channel.js';
import { EventCounter } from '../../../../os/channels/event-counter.js';
import { InterestSet } from '../../../../os/channels/interest-set.js';
import { channelOf } from '../../../../os/channels/java-channels.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import type { NativeClass } from '../../../native.js';

/** The layout of an event in native memory, which the JDK asks for. */
const EVENT = { bytes: 8, eventsAt: 0, descriptorAt: 4 };
const Operation = { add: 1, remove: 2 };
const ONE_SHOT = 1 << 30;
const COUNTER_BYTES = 8;

export const epoll: NativeClass = {
  className: 'sun/nio/ch/EPoll',
  methods: throwingIoException({
    eventSize: () => EVENT.bytes,
    eventsOffset: () => EVENT.eventsAt,
    dataOffset: () => EVENT.descriptorAt,
    create: ({ vm }) => vm.service(DescriptorTable).add(new InterestSet()),

    /** Returns 0 or the error's number. */
    ctl(env, own: number, operation: number, descriptor: number, wanted: number) {
      const wish = { events: wanted, isOneShot: (wanted & ONE_SHOT) !== 0 };
      return env.vm.platform.errnoAfter(() => {
        const instance = channelOf(env, own, InterestSet);
        if (operation === Operation.add)
          instance.add(descriptor, channelOf(env, descriptor, Channel), wish);
        else if (operation === Operation.remove) instance.remove(descriptor);
        else instance.modify(descriptor, wish);
      });
    },

    *wait(env, own: number, address: bigint, limit: number, millis: number) {
      const instance = channelOf(env, own, InterestSet);
      yield* instance.poll(env, Poll.in, millis);
      const ready = instance.takeReady(limit);
      const table = env.vm.memory.bytes(address, ready.length * EVENT.bytes);
      ready.forEach(({ key: descriptor, events }, index) => {
        table.writeInt32LE(events, index * EVENT.bytes + EVENT.eventsAt);
        table.writeInt32LE(descriptor, index * EVENT.bytes + EVENT.descriptorAt);
      });
      return ready.length;
    },
  }),
};

export const eventFd: NativeClass = {
  className: 'sun/nio/ch/EventFD',
  methods: throwingIoException({
    eventfd0: ({ vm }) => vm.service(DescriptorTable).add(new EventCounter()),

    set0(env, descriptor: number) {
      channelOf(env, descriptor, EventCounter).set();
      return COUNTER_BYTES;
    },
  }),
};
