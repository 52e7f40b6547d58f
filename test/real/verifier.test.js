/** The verifier refuses no real class that `java` accepts, and loads none that `java` does not. */
import test from 'ava';
import { java, racecheck } from '../support/processes.js';
import { workspace } from '../support/workspace.js';
import { fetchJars } from './central.js';
import { javaDriver } from './launch-lines.js';
import { VERIFIED_JARS } from './verified-jars.js';

function parse({ stdout }) {
  const lines = stdout.trim().split('\n');
  return lines.map((line) => {
    const [name, outcome, ...asked] = line.trim().split(' ');
    return { name, outcome, asked };
  });
}

for (const [compiler, coordinates] of Object.entries(VERIFIED_JARS)) {
  test.serial(`the classes of ${compiler} verify as on java`, async (t) => {
    const cwd = workspace(t);
    const line = [...(await javaDriver('LinkAll', [], cwd)), ...(await fetchJars(coordinates))];
    const expected = parse(await java(line, { cwd }));
    const run = await racecheck(['run', '--detector', 'none', ...line], { cwd });
    t.is(run.status, 0, run.stderr);
    const actual = parse(run);
    t.is(actual.length, expected.length);
    const refused = actual.filter(
      ({ outcome }, index) => outcome !== 'linked' && outcome !== expected[index].outcome,
    );
    t.deepEqual(refused, []);
    const asked = (classes) => new Set(classes.flatMap((each) => each.asked));
    const askedByJava = asked(expected);
    // Where a class is absent, what is loaded before it depends on HotSpot's order of methods.
    const complete = actual.filter((_, index) => expected[index].outcome === 'linked');
    t.deepEqual(
      [...asked(complete)].filter((name) => !askedByJava.has(name)),
      [],
    );
    t.log(`${actual.length} classes`);
  });
}
