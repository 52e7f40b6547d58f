import test from 'ava';
import fc from 'fast-check';
import path from 'node:path';
import { ROOT, runJdkTool } from '../support/processes.js';
import { outputsOf } from '../support/tiers.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { workspace } from '../support/workspace.js';

const PAIRS_PER_RUN = 1000;

const wrap = (value) => BigInt.asIntN(64, value);
const bitsOf = (FloatArray) => (value) => {
  const bytes = new ArrayBuffer(8);
  new FloatArray(bytes)[0] = value;
  return new BigInt64Array(bytes)[0];
};

/** Carries, saturation and double rounding all show near powers of two. */
const nearPowerOfTwo = fc
  .tuple(fc.bigInt(0n, 63n), fc.bigInt(0n, 40n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
  .map(([high, gap, offset, sign]) =>
    wrap(sign * ((1n << high) + ((1n << high) >> gap) * BigInt(gap > 0n) + offset)),
  );

const pattern = fc.oneof(
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc.bigInt(-(2n ** 53n), 2n ** 53n),
  fc.bigInt(-70n, 70n),
  nearPowerOfTwo,
  nearPowerOfTwo.map(Number).map(bitsOf(Float64Array)),
  fc.double().map(bitsOf(Float64Array)),
  fc.float().map(bitsOf(Float32Array)),
  fc.constantFrom(NaN, Infinity, -Infinity, -0, 0.5, -0.5).map(bitsOf(Float64Array)),
  fc.constantFrom(NaN, Infinity, -Infinity, -0, 2 ** 31, 2 ** 63).map(bitsOf(Float32Array)),
);

test('both tiers compute what java does', async (t) => {
  const cwd = workspace(t);
  await runJdkTool('javac', ['-d', cwd, path.join(ROOT, 'test/fixtures/java/Arithmetic.java')]);
  const batches = fc.array(fc.tuple(pattern, pattern), {
    minLength: PAIRS_PER_RUN,
    maxLength: PAIRS_PER_RUN,
  });
  const property = fc.asyncProperty(batches, async (pairs) => {
    const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
    const { java, interpreter, compiler } = await outputsOf(cwd, 'Arithmetic', {
      input,
      command: warmRacecheck,
    });
    t.is(java.length, pairs.length + 1);
    const wrong = pairs.findIndex(
      (_, line) => interpreter[line] !== java[line] || compiler[line] !== java[line],
    );
    t.is(wrong, -1, [pairs[wrong], java[wrong], interpreter[wrong], compiler[wrong]].join('\n'));
  });
  // A run is three processes, and a failure names its one pair, so there is nothing to shrink.
  await fc.assert(property, { seed: 1, numRuns: 3, endOnFailure: true });
});
