/** The JDK's own libraries count as built in, since the VM stands in for them. No other can be loaded. */
import fs from 'node:fs';
import path from 'node:path';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { textOf } from '../../../../heap/strings.js';
import { Jni } from '../../../jni.js';
import type { NativeClass } from '../../../native.js';

export const nativeLibraries: NativeClass = {
  className: 'jdk/internal/loader/NativeLibraries',
  methods: {
    findBuiltinLib({ vm }, fileName: HeapObject) {
      const isJdks = fs.existsSync(path.join(vm.options.jdkHome, 'lib', textOf(fileName)));
      return isJdks
        ? vm.strings.create(path.parse(textOf(fileName)).name.replace(/^lib/, ''))
        : null;
    },

    load(env, _library: HeapObject, name: HeapObject, isBuiltIn: boolean) {
      if (isBuiltIn) return true;
      // On macOS the JDK tries every folder of its path, without looking for the file first.
      if (!fs.existsSync(textOf(name))) return false;
      throw env.vm.service(Jni).refuseLibrary(textOf(name), env);
    },
  },
};
