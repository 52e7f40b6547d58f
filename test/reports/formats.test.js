import test from 'ava';
import { Chalk } from 'chalk';
import { renderJson } from '../../dist/reports/json.js';
import { renderText } from '../../dist/reports/text/report.js';
import * as samples from '../support/sample-findings.js';

const { ALL_FINDINGS, ARRAY_RACE, DEADLOCK, FIELD_RACE, GROWN_FIELD_RACE, MAP_RACE } = samples;
const { reportOf } = samples;

function textOf(findings, changes) {
  return renderText(reportOf(findings, changes), new Chalk({ level: 0 }));
}

test('a race shows both accesses, and the summary its further lines and the seed', (t) => {
  t.is(
    textOf([GROWN_FIELD_RACE]),
    `Data race on shop.Cart.total [9f2c41ab]
  Earlier write at shop.Cart.add(Cart.java:12)
    by thread "worker-1", holding no lock
      at shop.Cart.add(Cart.java:12)
      at java.lang.Thread.run(Thread.java:840)
  Later read at shop.Cart.total(Cart.java:20)
    by thread "main", holding shop.Cart@3, java.lang.Object@1
      at shop.Cart.total(Cart.java:20)
  Thread "worker-1" was started by "main"
      at shop.Cart.main(Cart.java:40)

racecheck: found 1 data race
  [9f2c41ab] shop.Cart.total, seen 7 times
         write at shop.Cart.add(Cart.java:12)
     and read at shop.Cart.total(Cart.java:20)
    also write at shop.Cart.clear(Cart.java:16)
     and read at shop.Cart.total(Cart.java:20)
    Lock on one side only: The write holds no lock.
    Fix: Take it.
The program exited with status 0. Stored as run 3; --seed 7 repeats this schedule.
`,
  );
});

test("a race inside the JDK leads with the user's own line", (t) => {
  t.is(
    textOf([MAP_RACE]).split('\n')[1],
    '  Earlier write at shop.Cart.tag(Cart.java:30), inside java.util.HashMap.put',
  );
});

test('an array race gives the index and the allocation', (t) => {
  const text = textOf([ARRAY_RACE]);
  t.regex(text, /^Data race on int\[\], index 0 /);
  t.regex(text, /The int\[\] was allocated\n +at shop.Cart.<init>\(Cart.java:7\)/);
  t.regex(text, /at shop.Cart.peek\(Unknown Source\)/);
});

test('a deadlock says what each thread holds and waits for', (t) => {
  const text = textOf([DEADLOCK], { ending: { outcome: 'deadlock' } });
  t.regex(text, /"main" waits to lock shop.Stock@4, held by "worker-1"\n +holding shop.Cart@3\n/);
  t.regex(text, /Daemon thread "worker-1" is parked\n +holding shop.Stock@4\n +at jdk/);
  t.regex(text, /found 1 deadlock/);
});

test('only a run that was checked to its end is called free of races', (t) => {
  const unchecked = { ...samples.SETTINGS, detectors: [] };
  t.regex(textOf([]), /^racecheck: found no data race\n/);
  t.regex(textOf([], { ending: { outcome: 'timeout' } }), /in the part that ran/);
  t.regex(textOf([], { ending: undefined }), /in the part that ran\nThe run is unfinished/);
  t.regex(textOf([], { settings: unchecked }), /^racecheck: race detection was off\n/);
});

test('no control character of a name survives in either format', (t) => {
  const controls = '\u001b[2J\r\n\u009b\u007f\u202e';
  const kept = ['id', 'kind', 'pattern'];
  const findings = JSON.parse(JSON.stringify(ALL_FINDINGS), (key, value) =>
    typeof value === 'string' && !kept.includes(key) ? value + controls : value,
  );
  const ending = { outcome: 'error', message: controls, details: [controls] };
  const text = textOf(findings, { ending });
  const json = renderJson(reportOf(findings, { ending }));
  t.notRegex((text + json).replaceAll('\n', ''), /[^ -~]/);
  t.true(text.includes(String.raw`"main\u001b[2J\u000d\u000a\u009b\u007f\u202e"`));
  t.deepEqual(JSON.parse(json).findings, findings);
});

test('the JSON report has the documented keys', (t) => {
  const counts = { accesses: 1200, checks: 310 };
  t.deepEqual(JSON.parse(renderJson(reportOf([FIELD_RACE], { counts }))), {
    schema: 1,
    outcome: 'exited',
    finished: true,
    exitCode: 0,
    seed: 7,
    detectors: ['fasttrack'],
    findings: [FIELD_RACE],
    baselined: [],
    suppressed: [],
    fixed: [],
    unusedSuppressions: [],
    stats: { accesses: 1200, checks: 310, schedules: 1 },
  });
});

test('the replay hint names the finding that stopped the search', (t) => {
  const schedule = { number: 1, strategy: 'pct', preemptions: 0, steps: [], earlierSteps: 0 };
  const passed = [samples.POTENTIAL_RACE, { ...samples.ARRAY_RACE, own: false }];
  const findings = [...passed, samples.DEADLOCK].map((finding) => ({ ...finding, schedule }));
  const text = textOf(findings, { settings: { ...samples.SETTINGS, gate: 'own' } });
  t.regex(text, /"racecheck replay dead10cc" shows it again/);
});

test("the status of a build's test JVM is not given as the build's", (t) => {
  const settings = { ...samples.SETTINGS, arguments: ['java', '-jar', 'booter.jar'] };
  t.regex(textOf([], { settings }), /\nThe tests ran to their end\. Stored/);
});

test('the JSON of an unfinished run says so', (t) => {
  const json = JSON.parse(renderJson(reportOf([], { ending: undefined })));
  t.like(json, { outcome: 'interrupted', finished: false, exitCode: null });
  t.deepEqual(json.stats, { schedules: 1 });
});

test('known findings are counted and kept apart, and what was not found is listed', (t) => {
  const changes = { judged: samples.ALL_JUDGED, leftovers: samples.LEFTOVERS };
  const text = textOf([], changes);
  t.regex(text, /found 1 new data race, 1 new deadlock and 1 new potential race\n/);
  t.regex(
    text,
    /Known: 1 in the baseline, 1 suppressed.\nFixed, .*\n +\[f1f1f1f1\] data-race shop/,
  );
  t.regex(text, /Unused suppression at races.supp:2: race:Till\n/);
  t.notRegex(text, /int\[\]|HashMap/);
  t.notRegex(textOf([], { ...changes, ending: { outcome: 'timeout' } }), /Fixed/);
  t.like(JSON.parse(renderJson(reportOf([], changes))), {
    baselined: [ARRAY_RACE],
    suppressed: [{ ...MAP_RACE, suppressedBy: 'race:HashMap' }],
    ...samples.LEFTOVERS,
  });
});

test('the summary ranks by harm, and puts leaked variables under their reference', (t) => {
  const diagnosed = (id, pattern) => ({
    ...FIELD_RACE,
    id,
    diagnosis: { pattern, cause: '', fix: '' },
  });
  const findings = [
    diagnosed('aaaaaaaa', 'harmless-lazy-initialization'),
    MAP_RACE,
    samples.POTENTIAL_RACE,
    FIELD_RACE,
    diagnosed(MAP_RACE.publishedBy, 'unsafe-publication'),
    diagnosed('bbbbbbbb', 'lost-update'),
    DEADLOCK,
  ];
  t.deepEqual(textOf(findings).match(/^ +\[\w+\]/gm), [
    '  [dead10cc]',
    '  [bbbbbbbb]',
    '  [0b5e55ed]',
    '      [5eed0001]',
    '  [9f2c41ab]',
    '  [0ddba11d]',
    '  [aaaaaaaa]',
  ]);
});
