import type { NativeClass } from '../../native.js';

export const portConfig: NativeClass = {
  className: 'sun/net/PortConfig',
  methods: {
    getLower0: ({ vm }) => vm.platform.conventions.ephemeralPorts.first,
    getUpper0: ({ vm }) => vm.platform.conventions.ephemeralPorts.last,
  },
};
