import { JavaError } from '../../../../java-error.js';
import type { NativeClass } from '../../../native.js';

export const smartCards: NativeClass = {
  className: 'sun/security/smartcardio/PlatformPCSC',
  methods: {
    /** As on a machine without that C library, the JDK then offers no card terminals. */
    initialize() {
      throw new JavaError('java/io/IOException', 'racecheck cannot load the PC/SC library');
    },
  },
};
