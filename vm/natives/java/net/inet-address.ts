import { type NativeClass, nothingToDo } from '../../native.js';

const methods = { init: nothingToDo, isIPv4Available: () => true, isIPv6Supported: () => false };

export const inetAddress: NativeClass = { className: 'java/net/InetAddress', methods };
export const inet4Address: NativeClass = { className: 'java/net/Inet4Address', methods };
export const inet6Address: NativeClass = { className: 'java/net/Inet6Address', methods };
