import type { NativeClass } from '../../../native.js';

export const defaultProxySelector: NativeClass = {
  className: 'sun/net/spi/DefaultProxySelector',
  /** Whether a desktop's proxy settings can be read, as they cannot on a server either. */
  methods: { init: () => false },
};
