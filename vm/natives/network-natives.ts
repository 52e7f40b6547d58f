/** The JDK classes whose natives stand on sockets. */
import { inet4AddressImpl, inetAddressImplFactory } from './java/net/inet-address-impl.js';
import { inet4Address, inet6Address, inetAddress } from './java/net/inet-address.js';
import { networkInterface } from './java/net/network-interface.js';
import { linuxSocketOptions, macOsSocketOptions } from './jdk/net/socket-options.js';
import type { NativeClass } from './native.js';
import { resolverConfiguration } from './sun/net/dns/resolver-configuration-impl.js';
import { portConfig } from './sun/net/port-config.js';
import { defaultProxySelector } from './sun/net/spi/default-proxy-selector.js';
import {
  datagramChannelImpl,
  datagramPacket,
  nativeSocketAddress,
} from './sun/nio/ch/datagram-channel-impl.js';
import { datagramDispatcher, socketDispatcher } from './sun/nio/ch/dispatchers.js';
import { epoll, eventFd } from './sun/nio/ch/epoll.js';
import { inheritedChannel } from './sun/nio/ch/inherited-channel.js';
import { kqueue } from './sun/nio/ch/kqueue.js';
import { asynchronousSocketChannel, net } from './sun/nio/ch/net.js';
import { pollSelector } from './sun/nio/ch/poll-selector-impl.js';
import { sctpClasses } from './sun/nio/ch/sctp.js';
import { unixDomainSockets } from './sun/nio/ch/unix-domain-sockets.js';

export const NETWORK_NATIVES: readonly NativeClass[] = [
  ...[net, socketDispatcher, asynchronousSocketChannel, epoll, eventFd, kqueue],
  ...[datagramChannelImpl, datagramDispatcher, datagramPacket, nativeSocketAddress],
  ...[inetAddress, inet4Address, inet6Address, inetAddressImplFactory, inet4AddressImpl],
  ...[networkInterface, linuxSocketOptions, macOsSocketOptions, portConfig, defaultProxySelector],
  ...[unixDomainSockets, pollSelector, inheritedChannel, resolverConfiguration, ...sctpClasses],
];
