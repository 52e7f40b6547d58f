import type { HeapObject } from '../../../../heap/heap-object.js';
import { toBigInt } from '../../../../heap/values.js';
import { Channel } from '../../../../os/channels/channel.js';
import { EventCounter } from '../../../../os/channels/event-counter.js';
import { InnerLink } from '../../../../os/channels/inner-link.js';
import { channelOf } from '../../../../os/channels/java-channels.js';
import { StreamChannel } from '../../../../os/channels/stream-channel.js';
import { DescriptorTable, MAX_DESCRIPTORS } from '../../../../os/descriptor-table.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import { countOrStatus, IoStatus } from '../../../../os/io-status.js';
import { type NativeClass, type NativeFunction, nothingToDo } from '../../../native.js';

/** `IOV_MAX`, on Linux and macOS alike. */
const MAX_VECTORS = 1024;
const MAX_WRITE_BYTES = 0x7fffffffn;

const PIPES: Readonly<Record<string, NativeFunction>> = {
  /** Returns the descriptor to read in the high word, and the one to write in the low word. */
  makePipe({ vm }, blocking: boolean) {
    const [source, sink] = InnerLink.pair('pipe').map((link) => {
      const channel = new StreamChannel(vm, link);
      channel.blocking = blocking;
      return vm.service(DescriptorTable).add(channel);
    });
    return toBigInt(sink, source);
  },

  configureBlocking(env, descriptor: HeapObject, blocking: boolean) {
    channelOf(env, descriptor, Channel).blocking = blocking;
  },

  *write1(env, descriptor: number, byte: number) {
    return yield* countOrStatus(channelOf(env, descriptor, Channel).send(env, Buffer.from([byte])));
  },

  *drain1(env, descriptor: number) {
    const count = yield* countOrStatus(
      channelOf(env, descriptor, Channel).read(env, Buffer.alloc(1)),
    );
    return count === IoStatus.Unavailable ? 0 : count;
  },

  /** Empties what wakes a selector: a counter on Linux, and a pipe elsewhere. */
  drain(env, descriptor: number) {
    const channel = channelOf(env, descriptor, Channel);
    if (channel instanceof EventCounter) return channel.reset();
    const { link } = channelOf(env, descriptor, StreamChannel);
    return link.read(Buffer.alloc(link.inbox.size), env.thread) > 0;
  },
};

export const ioUtil: NativeClass = {
  className: 'sun/nio/ch/IOUtil',
  methods: {
    initIDs: nothingToDo,
    iovMax: () => MAX_VECTORS,
    writevMax: () => MAX_WRITE_BYTES,
    fdLimit: () => MAX_DESCRIPTORS,
    ...throwingIoException(PIPES),
    fdVal: (_, descriptor: HeapObject) => descriptor.$fd,

    setfdVal(_, descriptor: HeapObject, number: number) {
      descriptor.$fd = number;
    },
  },
};
