import type { HeapObject } from '../../../../heap/heap-object.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

/** Linux's `IOV_MAX`. */
const MAX_VECTORS = 1024;
const MAX_WRITE_BYTES = 0x7fffffffn;

export const ioUtil: NativeClass = {
  className: 'sun/nio/ch/IOUtil',
  methods: {
    initIDs: nothingToDo,
    iovMax: () => MAX_VECTORS,
    writevMax: () => MAX_WRITE_BYTES,
    fdVal: (_, descriptor: HeapObject) => descriptor.$fd,

    setfdVal(_, descriptor: HeapObject, number: number) {
      descriptor.$fd = number;
    },
  },
};
