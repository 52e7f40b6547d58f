/**
 * On macOS the JDK looks for Kerberos settings and tickets in the system's own stores too, which
 * Node cannot reach. Where it gets none from there, it uses `krb5.conf` and the cache in a file.
 */
import { type NativeClass, nothingToDo } from '../../../native.js';

export const kerberosClasses: readonly NativeClass[] = [
  {
    className: 'sun/security/krb5/SCDynamicStoreConfig',
    methods: { installNotificationCallback: nothingToDo, getKerberosConfig: () => null },
  },
  {
    className: 'sun/security/krb5/Credentials',
    methods: { acquireDefaultNativeCreds: () => null },
  },
];
