import { slashed } from '../../../classfile/descriptors.js';
import { type HeapObject, payloadOf } from '../../../heap/heap-object.js';
import type { ObjectArray } from '../../../heap/java-array.js';
import { textOf } from '../../../heap/strings.js';
import type { Reference } from '../../../heap/values.js';
import { JavaModule } from '../../../loading/loader.js';
import type { Vm } from '../../../vm.js';
import type { NativeClass } from '../../native.js';

function moduleOf(vm: Vm, object: HeapObject): JavaModule {
  if (object.$name !== null) return payloadOf<JavaModule>(object);
  return vm.classes.loaderOf(object.$loader as Reference).unnamedModule;
}

function packageName(name: Reference): string {
  return slashed(textOf(name));
}

function addExport(from: JavaModule, name: HeapObject, to: JavaModule | 'all' | 'unnamed'): void {
  const key = packageName(name);
  from.exports.set(key, (from.exports.get(key) ?? new Set()).add(to));
}

export const module: NativeClass = {
  className: 'java/lang/Module',
  methods: {
    defineModule0(
      { vm },
      object: HeapObject,
      open: boolean,
      version: Reference,
      location: Reference,
      packages: ObjectArray | null,
    ) {
      const name = textOf(object.$name);
      const loader = vm.classes.loaderOf(object.$loader as Reference);
      const defined = name === 'java.base' ? vm.classes.javaBase : new JavaModule(name);
      defined.open = open;
      defined.version = version === null ? null : textOf(version);
      defined.location = location === null ? null : textOf(location);
      for (const each of packages?.data ?? [])
        loader.modulesByPackage.set(packageName(each), defined);
      vm.classes.setModuleObject(defined, object);
    },

    addReads0({ vm }, from: HeapObject, to: Reference) {
      if (to === null) moduleOf(vm, from).readsAllUnnamed = true;
      else moduleOf(vm, from).reads.add(moduleOf(vm, to));
    },

    addExports0: ({ vm }, from: HeapObject, name: HeapObject, to: HeapObject) =>
      addExport(moduleOf(vm, from), name, moduleOf(vm, to)),
    addExportsToAll0: ({ vm }, from: HeapObject, name: HeapObject) =>
      addExport(moduleOf(vm, from), name, 'all'),
    addExportsToAllUnnamed0: ({ vm }, from: HeapObject, name: HeapObject) =>
      addExport(moduleOf(vm, from), name, 'unnamed'),
  },
};
