/** Node has no SCTP. The JDK refuses it in the same way on the many hosts that lack `libsctp`. */
import { JavaError } from '../../../../java-error.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

export const sctpClasses: readonly NativeClass[] = [
  { className: 'sun/nio/ch/sctp/SctpChannelImpl', methods: { initIDs: nothingToDo } },
  {
    className: 'sun/nio/ch/sctp/SctpNet',
    methods: {
      init: nothingToDo,

      socket0() {
        throw new JavaError('java/lang/UnsupportedOperationException', 'racecheck has no SCTP');
      },
    },
  },
];
