const DEFAULTS = {
  IP_DONTFRAGMENT: 0,
  IP_MULTICAST_LOOP: 1,
  IP_MULTICAST_TTL: 1,
  IP_TOS: 0,
  SO_BROADCAST: 0,
  SO_KEEPALIVE: 0,
  SO_LINGER: -1,
  SO_OOBINLINE: 0,
  SO_RCVBUF: 1 << 16,
  SO_REUSEADDR: 0,
  SO_SNDBUF: 1 << 16,
  TCP_KEEPCOUNT: 8,
  TCP_KEEPIDLE: 7200,
  TCP_KEEPINTERVAL: 75,
  TCP_NODELAY: 0,
};

export type SocketOption = keyof typeof DEFAULTS;

/** Every option can be set and read back. A socket looks up the few that change what it does. */
export type SocketOptions = Record<SocketOption, number>;

export function defaultOptions(): SocketOptions {
  return { ...DEFAULTS };
}
