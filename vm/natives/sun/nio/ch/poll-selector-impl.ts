/** The selector that a system property can choose in place of the system's own. */
import { Channel, Poll } from '../../../../os/channels/channel.js';
import { InterestSet } from '../../../../os/channels/interest-set.js';
import { channelOf } from '../../../../os/channels/java-channels.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import type { NativeClass } from '../../../native.js';

/** The layout of `struct pollfd`. */
const ENTRY = { bytes: 8, descriptorAt: 0, wantedAt: 4, eventsAt: 6 };

export const pollSelector: NativeClass = {
  className: 'sun/nio/ch/PollSelectorImpl',
  methods: throwingIoException({
    *poll(env, address: bigint, count: number, millis: number) {
      const entries = Array.from({ length: count }, (_, index) => {
        const entry = env.vm.memory.bytes(address + BigInt(index * ENTRY.bytes), ENTRY.bytes);
        const channel = channelOf(env, entry.readInt32LE(ENTRY.descriptorAt), Channel);
        return { entry, channel, events: entry.readInt16LE(ENTRY.wantedAt) };
      });
      const readyCount = (): number =>
        entries.filter(({ channel, events }) => channel.events(events) !== 0).length;
      const all = new InterestSet();
      entries.forEach(({ channel, events }, key) =>
        all.add(key, channel, { events, isOneShot: false }),
      );
      if (readyCount() === 0) yield* all.poll(env, Poll.in, millis);
      all.close();
      for (const { entry, channel, events } of entries)
        entry.writeInt16LE(channel.events(events), ENTRY.eventsAt);
      return readyCount();
    },
  }),
};
