import { EPHEMERAL_PORTS } from '../../../os/channels/ports.js';
import type { NativeClass } from '../../native.js';

export const portConfig: NativeClass = {
  className: 'sun/net/PortConfig',
  methods: { getLower0: () => EPHEMERAL_PORTS.first, getUpper0: () => EPHEMERAL_PORTS.last },
};
