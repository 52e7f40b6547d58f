/** Who runs the program, for the Unix login module. */
import type { HeapObject } from '../../../../../../heap/heap-object.js';
import { currentUser } from '../../../../../../os/accounts.js';
import type { NativeClass } from '../../../../../native.js';

export const unixSystem: NativeClass = {
  className: 'com/sun/security/auth/module/UnixSystem',
  methods: {
    /** An id is unsigned and has 32 bits, so the high word of each `long` stays 0. */
    getUnixInfo({ vm, place }, self: HeapObject) {
      const uid = (process.getuid?.() ?? -1) | 0;
      const groups = process.getgroups?.() ?? [];
      const longs = vm.classes.primitive('J').arrayClass();
      const array = vm.heap.newArray<Int32Array>(longs, groups.length, place);
      array.data.set(groups.flatMap((group) => [group, 0]));
      self.$uid = uid;
      self.$gid = (process.getgid?.() ?? -1) | 0;
      self.$groups = array;
      self.$username = vm.strings.createOrNull(currentUser()?.username);
    },
  },
};
