import type { IntArray } from '../../../../heap/java-array.js';
import { stringAt } from '../../../../os/c-strings.js';
import { Channel, Poll } from '../../../../os/channels/channel.js';
import { DirectoryWatcher, EVENT_OFFSETS } from '../../../../os/channels/directory-watcher.js';
import { InnerLink } from '../../../../os/channels/inner-link.js';
import { channelOf } from '../../../../os/channels/java-channels.js';
import { StreamChannel } from '../../../../os/channels/stream-channel.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { throwingUnixException } from '../../../../os/exceptions.js';
import type { NativeClass } from '../../../native.js';

const SCAN_PERIOD_NANOS = 50_000_000;

export const linuxWatchService: NativeClass = {
  className: 'sun/nio/fs/LinuxWatchService',
  methods: throwingUnixException({
    eventSize: () => EVENT_OFFSETS.name,
    eventOffsets: ({ vm, place }) => vm.heap.intArrayOf(Object.values(EVENT_OFFSETS), place),
    inotifyInit: ({ vm }) => vm.service(DescriptorTable).add(new DirectoryWatcher()),

    inotifyAddWatch: (env, descriptor: number, path: bigint, mask: number) =>
      channelOf(env, descriptor, DirectoryWatcher).add(stringAt(env, path).toString(), mask),

    inotifyRmWatch: (env, descriptor: number, watch: number) =>
      channelOf(env, descriptor, DirectoryWatcher).remove(watch),

    configureBlocking(env, descriptor: number, blocking: boolean) {
      channelOf(env, descriptor, Channel).blocking = blocking;
    },

    socketpair({ vm }, descriptors: IntArray) {
      const ends = InnerLink.pair('socket').map((link) => new StreamChannel(vm, link));
      descriptors.data.set(ends.map((end) => vm.service(DescriptorTable).add(end)));
    },

    /** Waits for a change or for a request from another thread, and returns how many of the two came. */
    *poll(env, watcherDescriptor: number, requestDescriptor: number) {
      const watcher = channelOf(env, watcherDescriptor, DirectoryWatcher);
      const requests = channelOf(env, requestDescriptor, Channel);
      const readyCount = (): number =>
        [watcher, requests].filter((channel) => channel.events(Poll.in) !== 0).length;
      while (readyCount() === 0) {
        const nanos = watcher.isWatching ? SCAN_PERIOD_NANOS : Infinity;
        yield* env.vm.threads.io.until(env, requests, () => readyCount() > 0, nanos);
        watcher.scan();
      }
      return readyCount();
    },
  }),
};
