/** The options of `ExtendedSocketOptions`, which each system's library has a class for. */
import { toBigInt } from '../../../heap/values.js';
import { InnerLink } from '../../../os/channels/inner-link.js';
import { channelOf, socketOf } from '../../../os/channels/java-channels.js';
import type { SocketOption } from '../../../os/channels/socket-options.js';
import { UnixSocket } from '../../../os/channels/unix-socket.js';
import { SystemError } from '../../../os/errno.js';
import { throwingSocketException } from '../../../os/exceptions.js';
import type { NativeClass, NativeFunctions } from '../../native.js';

/** The getter and the setter of an option that is only kept. */
function accessors(name: string, option: SocketOption): NativeFunctions {
  return {
    [`get${name}0`]: (env, descriptor: number) => socketOf(env, descriptor).options[option],

    [`set${name}0`](env, descriptor: number, value: number | boolean) {
      socketOf(env, descriptor).setOption(option, Number(value));
    },
  };
}

const SHARED: NativeFunctions = {
  ...accessors('IpDontFragment', 'IP_DONTFRAGMENT'),

  /** The peer's user in the high word, and its group in the low. Node cannot ask another process's. */
  getSoPeerCred0(env, descriptor: number) {
    const { link } = channelOf(env, descriptor, UnixSocket);
    if (!(link instanceof InnerLink)) throw new SystemError('ENOTSUP');
    return toBigInt((process.getegid?.() ?? -1) | 0, (process.geteuid?.() ?? -1) | 0);
  },
};

export const linuxSocketOptions: NativeClass = {
  className: 'jdk/net/LinuxSocketOptions',
  methods: {
    ...throwingSocketException(SHARED),
    // Node cannot reach these options. To offer them all the same would lengthen the JDK's set-up of
    // sockets, and so change the schedule of every seed and replay that users have stored.
    quickAckSupported0: () => false,
    keepAliveOptionsSupported0: () => false,
    incomingNapiIdSupported0: () => false,
  },
};

export const macOsSocketOptions: NativeClass = {
  className: 'jdk/net/MacOSXSocketOptions',
  methods: throwingSocketException({
    ...SHARED,
    ...accessors('TcpKeepAliveProbes', 'TCP_KEEPCOUNT'),
    // Earlier updates of the JDK have this spelling.
    ...accessors('TcpkeepAliveProbes', 'TCP_KEEPCOUNT'),
    ...accessors('TcpKeepAliveTime', 'TCP_KEEPIDLE'),
    ...accessors('TcpKeepAliveIntvl', 'TCP_KEEPINTERVAL'),
    keepAliveOptionsSupported0: () => true,
    ipDontFragmentSupported0: () => true,
  }),
};
