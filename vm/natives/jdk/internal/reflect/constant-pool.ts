/** The constants that annotations refer to. */
import type { ConstantPool } from '../../../../classfile/constant-pool.js';
import { classOf, type HeapObject } from '../../../../heap/heap-object.js';
import type { Reference } from '../../../../heap/values.js';
import type { Vm } from '../../../../vm.js';
import type { NativeClass, NativeFunction } from '../../../native.js';

function reading(read: (pool: ConstantPool, index: number, vm: Vm) => unknown): NativeFunction {
  return ({ vm }, _self: Reference, mirror: HeapObject, index: number) =>
    read(classOf(mirror).pool, index, vm);
}

export const constantPool: NativeClass = {
  className: 'jdk/internal/reflect/ConstantPool',
  methods: {
    getSize0: reading((pool) => pool.size),
    getIntAt0: reading((pool, index) => pool.int(index)),
    getLongAt0: reading((pool, index) => pool.long(index)),
    getFloatAt0: reading((pool, index) => pool.float(index)),
    getDoubleAt0: reading((pool, index) => pool.double(index)),
    getUTF8At0: reading((pool, index, vm) => vm.strings.create(pool.utf8(index))),
    getStringAt0: reading((pool, index, vm) => vm.strings.intern(pool.string(index))),
  },
};
