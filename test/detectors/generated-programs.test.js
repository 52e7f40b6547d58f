// FUZZ_SEED and FUZZ_RUNS ask for another or a longer search. FUZZ_RUNS counts cases.
import test from 'ava';
import fc from 'fast-check';
import { FUZZING } from '../support/fuzzing.js';
import { generatedCase, programOf, QUIET_CLASSES } from '../support/generated-programs.js';
import { runJdkTool } from '../support/processes.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, workspace } from '../support/workspace.js';

const CASES_PER_PROGRAM = 60;
const SUPPRESSING = ['--suppressions', 'rules'];

/** The variables of the findings that are new. An array is told by the line that allocates it. */
async function newVariables(cwd, ...flags) {
  const options = ['--json', 'report.json', '--compile-threshold', '3', ...flags];
  const { status, stderr } = await warmRacecheck(['run', ...options, '-cp', '.', 'Main'], { cwd });
  if (status !== 0 && status !== 66) throw new Error(stderr.slice(-2000));
  return readJson(cwd, 'report.json')
    .findings.map(({ variable, allocatedAt }) =>
      allocatedAt ? `${variable} in ${allocatedAt[0].class}:${allocatedAt[0].line}` : variable,
    )
    .sort();
}

test('filters and suppressions change no variable that a detector finds in a generated program', async (t) => {
  const size = { minLength: CASES_PER_PROGRAM, maxLength: CASES_PER_PROGRAM };
  const property = fc.asyncProperty(fc.noBias(fc.array(generatedCase, size)), async (cases) => {
    const files = { 'Main.java': programOf(cases), rules: `race:^${QUIET_CLASSES}` };
    const cwd = workspace(t, files);
    await runJdkTool('javac', ['Main.java'], { cwd });
    const found = {};
    for (const detector of ['fasttrack', 'goldilocks', 'hybrid', 'object']) {
      const flags = ['--detector', detector, ...SUPPRESSING];
      found[detector] = await newVariables(cwd, ...flags, '--filter', 'none');
      t.true(found[detector].length > CASES_PER_PROGRAM / 10, detector);
      t.deepEqual(await newVariables(cwd, ...flags), found[detector], detector);
    }
    t.deepEqual(found.goldilocks, found.fasttrack);
    // A suppressed access hides no more than one that is never checked.
    t.deepEqual(await newVariables(cwd, '--exclude', QUIET_CLASSES), found.fasttrack);
  });
  // A failure names its case, so there is nothing to shrink.
  await fc.assert(property, {
    seed: FUZZING.seed,
    numRuns: process.env.FUZZ_RUNS ? Math.ceil(FUZZING.numRuns / CASES_PER_PROGRAM) : 1,
    endOnFailure: true,
    includeErrorInReport: true,
  });
});
