import type { NativeClass } from '../../native.js';

export const platformGraphicsInfo: NativeClass = {
  className: 'sun/awt/PlatformGraphicsInfo',
  /** Whether macOS's window server can be used. It cannot from this VM, so the JDK is headless. */
  methods: { isInAquaSession: () => false },
};
