import type { HeapObject } from '../../../../heap/heap-object.js';
import { textOf } from '../../../../heap/strings.js';
import { packageOf } from '../../../../loading/java-class.js';
import type { Vm } from '../../../../vm.js';
import type { NativeClass } from '../../../native.js';

function loadedPackages({ classes }: Vm): Set<string> {
  return new Set([...classes.bootLoader.classes.keys()].map(packageOf));
}

export const bootLoader: NativeClass = {
  className: 'jdk/internal/loader/BootLoader',
  methods: {
    setBootLoaderUnnamedModule0: ({ vm }, module: HeapObject) =>
      vm.classes.setModuleObject(vm.classes.bootLoader.unnamedModule, module),
    getSystemPackageNames: ({ vm }) => vm.strings.createArray([...loadedPackages(vm)]),

    getSystemPackageLocation({ vm }, javaName: HeapObject) {
      const name = textOf(javaName);
      const module = loadedPackages(vm).has(name)
        ? vm.classes.bootLoader.modulesByPackage.get(name)
        : undefined;
      return vm.strings.createOrNull(module?.location);
    },
  },
};
