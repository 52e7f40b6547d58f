/**
 * A native of the JDK that racecheck lacks ends a run. So each native in the JDK's image must be
 * implemented, or have a reason in `fixtures/missing-natives/`. A reason has:
 *
 * - `why`: what keeps an ordinary program from reaching the natives, or why they cannot be offered;
 * - `natives`: by class, or by package with a final `/`, their names or `*` for all that are missing;
 * - `elsewhere`: true if the natives are in neither of the oldest and newest JDKs for Linux.
 */
import test from 'ava';
import { featureVersion } from '../../dist/cli/launch/jdk.js';
import { SUPPORTED_JDKS } from '../../dist/vm/jdk/versions.js';
import { jdkFor } from '../support/jdks.js';
import { covers, EXCUSES, nativesOf, unexplainedAmong } from '../support/native-census.js';
import { JDK } from '../support/processes.js';

const ENDS = [SUPPORTED_JDKS[0].feature, SUPPORTED_JDKS.at(-1).feature];
const HOMES = [...new Set([JDK, jdkFor(ENDS[1]) ?? JDK])];

const NATIVES = HOMES.flatMap(nativesOf);

test("the census finds the JDK's natives", (t) => {
  t.true(NATIVES.length > 700);
  t.deepEqual(
    NATIVES.find(({ className, name }) => className === 'java/lang/Object' && name === 'hashCode'),
    { className: 'java/lang/Object', name: 'hashCode', missing: false },
  );
});

test('each native of the core modules is implemented, or has a reason to be missing', (t) => {
  t.deepEqual(unexplainedAmong(NATIVES), []);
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
