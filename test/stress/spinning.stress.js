import test from 'ava';
import { racecheck } from '../support/processes.js';
import { classesOf } from '../support/test-programs.js';
import { readJson, workspace } from '../support/workspace.js';

for (const strategy of ['mixed', 'exhaustive']) {
  test(`a search by ${strategy} lets time pass for a thread that spins`, async (t) => {
    const cwd = workspace(t);
    const target = ['-cp', await classesOf('schedules'), 'FailureAfterSpinning'];
    const options = ['--strategy', strategy, '--json', 'report.json'];
    const { status, stderr } = await racecheck(['explore', ...options, ...target], { cwd });
    t.is(status, 66, stderr);
    t.deepEqual(
      readJson(cwd, 'report.json').findings.map(({ kind }) => kind),
      ['failure'],
    );
  });
}
