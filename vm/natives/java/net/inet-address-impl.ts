/** Name lookups, as on a machine with only IPv4. The JDK parses literal addresses itself. */
import os from 'node:os';
import type { HeapObject } from '../../../heap/heap-object.js';
import type { ByteArray } from '../../../heap/java-array.js';
import { textOf } from '../../../heap/strings.js';
import { Unsupported } from '../../../java-error.js';
import { readRange } from '../../../os/array-ranges.js';
import { hasName, knownHosts } from '../../../os/host/hosts.js';
import { construct } from '../../../task.js';
import type { NativeClass } from '../../native.js';

function needsNameServer(host: string): Unsupported {
  return new Unsupported(
    `the program looks up ${host}, which is not in /etc/hosts, and DNS is not supported`,
  );
}

export const inetAddressImplFactory: NativeClass = {
  className: 'java/net/InetAddressImplFactory',
  methods: { isIPv6Supported: () => false },
};

export const inet4AddressImpl: NativeClass = {
  className: 'java/net/Inet4AddressImpl',
  methods: {
    getLocalHostName: ({ vm }) => vm.strings.create(os.hostname()),

    *lookupAllHostAddr(env, _, host: HeapObject) {
      const entries = knownHosts().filter((entry) => hasName(entry, textOf(host)));
      if (entries.length === 0) throw needsNameServer(textOf(host));
      const found: HeapObject[] = [];
      for (const address of new Set(entries.map((entry) => entry.address))) {
        const bytes = env.vm.heap.byteArrayOf(address.split('.').map(Number), env.place);
        found.push(
          yield* construct(env, 'java/net/Inet4Address', '(Ljava/lang/String;[B)V', host, bytes),
        );
      }
      return env.vm.heap.arrayOf('java/net/InetAddress', found, env.place);
    },

    getHostByAddr(env, _, bytes: ByteArray) {
      const address = readRange(env, bytes, 0, bytes.length).join('.');
      const entry = knownHosts().find((each) => each.address === address);
      if (entry === undefined) throw needsNameServer(address);
      return env.vm.strings.create(entry.names[0]);
    },
  },
};
