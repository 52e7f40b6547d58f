import { type NativeClass, whole } from '../../native.js';

export const secureRandom: NativeClass = {
  className: 'java/security/SecureRandom',
  // The system's generator is one of the JDK's singletons, and what it does is not checked.
  arrayUses: { 'nextBytes([B)V': (_self, array) => whole('writeRange', array) },
};
