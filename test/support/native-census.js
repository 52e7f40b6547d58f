/** Lists a JDK's natives, and holds them to the reasons in `fixtures/missing-natives/`: see `native-census.test.js`. */
import path from 'node:path';
import { Flag } from '../../dist/vm/classfile/access-flags.js';
import { RuntimeImage } from '../../dist/vm/loading/runtime-image.js';
import { implementsNative } from '../../dist/vm/natives/index.js';
import { OS_REASONS } from '../fixtures/missing-natives/os.js';
import { VM_REASONS } from '../fixtures/missing-natives/vm.js';

/** The modules of graphics and sound, the flight recorder, debuggers, and JIT compilers in Java. */
const NOT_CORE =
  /^(java\.desktop|jdk\.(accessibility|jfr|jdi|jpackage|hotspot\.agent|internal\.(le|vm\..*)))$/;

export function nativesOf(home) {
  const image = new RuntimeImage(path.join(home, 'lib', 'modules'));
  return [...image.classes()]
    .filter(({ module }) => !NOT_CORE.test(module))
    .flatMap(({ module, className }) =>
      image
        .readClass(module, className)
        .methods.filter(({ flags }) => (flags & Flag.native) !== 0)
        .map((method) => ({
          className,
          name: method.name,
          missing: !implementsNative(className, method),
        })),
    );
}

export const EXCUSES = [...VM_REASONS, ...OS_REASONS].flatMap(({ natives, elsewhere }) =>
  Object.entries(natives).flatMap(([owner, names]) =>
    names.split(/\s+/).map((name) => ({ owner, name, elsewhere })),
  ),
);

export function covers({ owner, name }, native) {
  const owns = owner.endsWith('/')
    ? native.className.startsWith(owner)
    : native.className === owner;
  return owns && (name === '*' || name === native.name);
}

/** The names of those that are neither implemented nor excused. */
export function unexplainedAmong(natives) {
  const unexplained = natives.filter(
    (native) => native.missing && !EXCUSES.some((excuse) => covers(excuse, native)),
  );
  return [...new Set(unexplained.map(({ className, name }) => `${className}.${name}`))];
}
