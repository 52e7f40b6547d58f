/** What the JDK's selectors stand on. */
import { Channel, Poll } from '../../../../os/channels/channel.js';
import { Epoll } from '../../../../os/channels/epoll.js';
import { EventCounter } from '../../../../os/channels/event-counter.js';
import { channelOf } from '../../../../os/channels/java-channels.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { errnoAfter } from '../../../../os/errno.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import type { NativeClass } from '../../../native.js';
import { poll } from './net.js';

/** The layout of an event in native memory, which the JDK asks for. */
const EVENT = { bytes: 8, eventsAt: 0, descriptorAt: 4 };
const Operation = { add: 1, remove: 2 };
const COUNTER_BYTES = 8;

export const epoll: NativeClass = {
  className: 'sun/nio/ch/EPoll',
  methods: throwingIoException({
    eventSize: () => EVENT.bytes,
    eventsOffset: () => EVENT.eventsAt,
    dataOffset: () => EVENT.descriptorAt,
    create: ({ vm }) => vm.service(DescriptorTable).add(new Epoll()),

    /** Returns 0 or the error's number. */
    ctl(env, own: number, operation: number, descriptor: number, wanted: number) {
      return errnoAfter(() => {
        const instance = channelOf(env, own, Epoll);
        if (operation === Operation.add)
          instance.add(descriptor, channelOf(env, descriptor, Channel), wanted);
        else if (operation === Operation.remove) instance.remove(descriptor);
        else instance.modify(descriptor, wanted);
      });
    },

    *wait(env, own: number, address: bigint, limit: number, millis: number) {
      const instance = channelOf(env, own, Epoll);
      yield* poll(env, instance, Poll.in, millis);
      const ready = instance.takeReady(limit);
      const table = env.vm.memory.bytes(address, ready.length * EVENT.bytes);
      ready.forEach(({ descriptor, events }, index) => {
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
