import type { NativeClass } from '../../native.js';

/** Node cannot reach these options, so sockets do not list them as supported. */
export const linuxSocketOptions: NativeClass = {
  className: 'jdk/net/LinuxSocketOptions',
  methods: {
    quickAckSupported0: () => false,
    keepAliveOptionsSupported0: () => false,
    incomingNapiIdSupported0: () => false,
  },
};
