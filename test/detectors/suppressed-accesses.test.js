import test from 'ava';
import path from 'node:path';
import { ROOT, runJdkTool } from '../support/processes.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, workspace } from '../support/workspace.js';

const namesOf = (findings) => findings.map(({ variable }) => variable.split('.')[1]).sort();

test('a suppressed access hides no other, and its own races are still listed', async (t) => {
  const cwd = workspace(t, { rules: 'race:Suppressed$Debug' });
  const source = path.join(ROOT, 'test', 'fixtures', 'java', 'Suppressed.java');
  await runJdkTool('javac', ['-d', cwd, source]);
  for (const detector of ['fasttrack', 'goldilocks,hybrid']) {
    const options = ['--detector', detector, '--suppressions', 'rules', '--json', 'report.json'];
    await warmRacecheck(['run', ...options, '-cp', '.', 'Suppressed'], { cwd });
    const { findings, suppressed, unusedSuppressions } = readJson(cwd, 'report.json');
    t.deepEqual(namesOf(findings), [
      'inlined',
      'overwritten',
      'readFirst',
      'readLast',
      'sameGetter',
    ]);
    t.deepEqual(namesOf(suppressed), ['onlySuppressed']);
    t.deepEqual(unusedSuppressions, []);
    const shown = findings.flatMap(({ accesses }) => accesses.flatMap(({ stack }) => stack));
    t.false(shown.some((frame) => frame.class === 'Suppressed$Debug'));
  }
});
