import { Entropy } from '../../../../os/entropy.js';
import type { NativeClass } from '../../../native.js';

const SHA1_BYTES = 20;

export const seedGenerator: NativeClass = {
  className: 'sun/security/provider/SeedGenerator',
  methods: {
    /** The JDK hashes the listing of `/tmp` and the network cards here, which the seed does not fix. */
    'getSystemEntropy()[B': ({ vm, place }) =>
      vm.heap.byteArrayOf(vm.service(Entropy).fill(new Uint8Array(SHA1_BYTES)), place),
  },
};
