import fc from 'fast-check';

/** Seeded and quick. The two variables ask for a longer or another search. */
export const FUZZING = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 120),
};

/** Copies of `bytes` with one or two of them changed, at `offsets` if given, or else also cut short. */
export function damaged(bytes, offsets) {
  const offset = fc.noBias(
    offsets ? fc.nat(offsets.length - 1).map((index) => offsets[index]) : fc.nat(bytes.length - 1),
  );
  const step = fc.oneof(fc.constantFrom(1, 2, 255), fc.noBias(fc.integer({ min: 1, max: 255 })));
  const changed = fc.array(fc.tuple(offset, step), { minLength: 1, maxLength: 2 }).map((edits) => {
    const copy = Buffer.from(bytes);
    for (const [at, by] of edits) copy[at] += by;
    return copy;
  });
  if (offsets) return changed;
  return fc.oneof(
    { arbitrary: changed, weight: 20 },
    offset.map((end) => bytes.subarray(0, end)),
  );
}
