import { SystemError } from '../errno.js';

/** By level and number, as `setsockopt(2)` takes them on Linux. */
export const LINGER = '1:13';

const DEFAULTS: Readonly<Record<string, number | undefined>> = {
  '0:1': 0, // IP_TOS
  '0:33': 1, // IP_MULTICAST_TTL
  '0:34': 1, // IP_MULTICAST_LOOP
  '1:2': 0, // SO_REUSEADDR
  '1:6': 0, // SO_BROADCAST
  '1:7': 1 << 16, // SO_SNDBUF
  '1:8': 1 << 16, // SO_RCVBUF
  '1:9': 0, // SO_KEEPALIVE
  '1:10': 0, // SO_OOBINLINE
  [LINGER]: -1,
  '6:1': 0, // TCP_NODELAY
};

/** A socket's options can be set and read back. Only a linger time of 0 changes what it does. */
export class SocketOptions {
  private readonly values = new Map<string, number>();

  get(option: string): number {
    const value = this.values.get(option) ?? DEFAULTS[option];
    if (value === undefined) throw new SystemError('ENOPROTOOPT');
    return value;
  }

  set(option: string, value: number): void {
    this.get(option);
    this.values.set(option, value);
  }
}
