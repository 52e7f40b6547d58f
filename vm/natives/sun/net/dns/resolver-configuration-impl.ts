import os from 'node:os';
import type { NativeClass } from '../../../native.js';

export const resolverConfiguration: NativeClass = {
  className: 'sun/net/dns/ResolverConfigurationImpl',
  /** The domain to search if `resolv.conf` names none: what follows the first dot of the host's name. */
  methods: {
    fallbackDomain0: ({ vm }) => vm.strings.createOrNull(/\.(.*)/.exec(os.hostname())?.[1]),
  },
};
