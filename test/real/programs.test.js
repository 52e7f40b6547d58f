/** Real libraries and applications print what they print on `java`, and show only real races. */
import test from 'ava';
import { java } from '../support/processes.js';
import { workspace } from '../support/workspace.js';
import { fetchJars } from './central.js';
import { checkedRun } from './checked-run.js';
import { javaDriver } from './launch-lines.js';
import { PROGRAMS } from './programs.js';

for (const { driver, jars, build = javaDriver, races = {} } of PROGRAMS) {
  test.serial(`${driver} runs as on java, with no unexplained finding`, async (t) => {
    const launchLine = await build(driver, await fetchJars(jars), workspace(t));
    const expected = await java(launchLine, { cwd: workspace(t) });
    t.is(expected.status, 0, expected.stderr);
    t.not(expected.stdout, '');

    const { stdout, stderr, report } = await checkedRun(launchLine, workspace(t));
    t.is(stdout, expected.stdout, stderr);
    t.like(report, { outcome: 'exited', exitCode: 0 }, stderr);
    const found = report.findings.map(({ kind, variable }) => variable ?? kind);
    const unexplained = found.filter((variable) => !(variable in races));
    t.deepEqual(unexplained, [], stderr);
  });
}
