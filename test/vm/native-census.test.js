/**
 * A native of the JDK that racecheck lacks ends a run. So each native in the JDK's image must be
 * implemented, or have a reason in `fixtures/missing-natives/`. A reason has:
 *
 * - `why`: what keeps an ordinary program from reaching the natives, or why they cannot be offered;
 * - `natives`: by class, or by package with a final `/`, their names or `*` for all that are missing;
 * - `elsewhere`: true if the natives are in neither of the oldest and newest JDKs for Linux.
 */
import test from 'ava';
import path from 'node:path';
import { featureVersion } from '../../dist/cli/launch/jdk.js';
import { Flag } from '../../dist/vm/classfile/access-flags.js';
import { SUPPORTED_JDKS } from '../../dist/vm/jdk/versions.js';
import { RuntimeImage } from '../../dist/vm/loading/runtime-image.js';
import { implementsNative } from '../../dist/vm/natives/index.js';
import { OS_REASONS } from '../fixtures/missing-natives/os.js';
import { VM_REASONS } from '../fixtures/missing-natives/vm.js';
import { jdkFor } from '../support/jdks.js';
import { JDK } from '../support/processes.js';

/** The modules of graphics and sound, the flight recorder, debuggers, and JIT compilers in Java. */
const NOT_CORE =
  /^(java\.desktop|jdk\.(accessibility|jfr|jdi|jpackage|hotspot\.agent|internal\.(le|vm\..*)))$/;

const ENDS = [SUPPORTED_JDKS[0].feature, SUPPORTED_JDKS.at(-1).feature];
const HOMES = [...new Set([JDK, jdkFor(ENDS[1]) ?? JDK])];

function nativesOf(home) {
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

const NATIVES = HOMES.flatMap(nativesOf);
const EXCUSES = [...VM_REASONS, ...OS_REASONS].flatMap(({ natives, elsewhere }) =>
  Object.entries(natives).flatMap(([owner, names]) =>
    names.split(/\s+/).map((name) => ({ owner, name, elsewhere })),
  ),
);

function covers({ owner, name }, native) {
  const owns = owner.endsWith('/')
    ? native.className.startsWith(owner)
    : native.className === owner;
  return owns && (name === '*' || name === native.name);
}

test("the census finds the JDK's natives", (t) => {
  t.true(NATIVES.length > 700);
  t.deepEqual(
    NATIVES.find(({ className, name }) => className === 'java/lang/Object' && name === 'hashCode'),
    { className: 'java/lang/Object', name: 'hashCode', missing: false },
  );
});

test('each native of the core modules is implemented, or has a reason to be missing', (t) => {
  const unexplained = NATIVES.filter(
    (native) => native.missing && !EXCUSES.some((excuse) => covers(excuse, native)),
  );
  t.deepEqual([...new Set(unexplained.map(({ className, name }) => `${className}.${name}`))], []);
});

test('no reason is kept for a native that is implemented, or that no JDK has', (t) => {
  const features = HOMES.map((home) => Number(featureVersion(home)));
  const seesAll = process.platform === 'linux' && ENDS.every((end) => features.includes(end));
  const stale = EXCUSES.filter((excuse) => {
    const covered = NATIVES.filter((native) => covers(excuse, native));
    if (covered.length === 0) return seesAll && !excuse.elsewhere;
    return !covered.some(({ missing }) => missing);
  });
  t.deepEqual(
    stale.map(({ owner, name }) => `${owner}.${name}`),
    [],
  );
});
