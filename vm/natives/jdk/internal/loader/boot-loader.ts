import type { HeapObject } from '../../../../heap/heap-object.js';
import { textOf } from '../../../../heap/strings.js';
import { packageOf } from '../../../../loading/java-class.js';
import type { Vm } from '../../../../vm.js';
import type { NativeClass } from '../../../native.js';

/**
 * Where the boot loader read each package from. As in HotSpot, a package of nothing but arrays or
 * generated classes is left out: the JDK would make a null of it.
 */
function loadedPackages({ classes }: Vm): Map<string, string> {
  const { bootLoader: loader, bootClassPath } = classes;
  const locations = new Map<string, string>();
  for (const className of loader.classes.keys()) {
    const name = packageOf(className);
    if (locations.has(name)) continue;
    const location =
      loader.modulesByPackage.get(name)?.location ?? bootClassPath.find(className)?.entry;
    if (location) locations.set(name, location);
  }
  return locations;
}

export const bootLoader: NativeClass = {
  className: 'jdk/internal/loader/BootLoader',
  methods: {
    setBootLoaderUnnamedModule0: ({ vm }, module: HeapObject) =>
      vm.classes.setModuleObject(vm.classes.bootLoader.unnamedModule, module),
    getSystemPackageNames: ({ vm }) => vm.strings.createArray([...loadedPackages(vm).keys()]),

    getSystemPackageLocation({ vm }, javaName: HeapObject) {
      return vm.strings.createOrNull(loadedPackages(vm).get(textOf(javaName)));
    },
  },
};
