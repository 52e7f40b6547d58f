import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import test from 'ava';
import { zipSync } from 'fflate';
import path from 'node:path';
import { SaxesParser } from 'saxes';
import { renderAnnotations, renderStepSummary } from '../../dist/reports/github.js';
import { renderJunit } from '../../dist/reports/junit.js';
import { renderSarif } from '../../dist/reports/sarif.js';
import { SourceFinder } from '../../dist/reports/sources/source-finder.js';
import { ROOT } from '../support/processes.js';
import { savedVariants } from '../support/report-encodings.js';
import * as samples from '../support/sample-findings.js';
import { readJson, workspace } from '../support/workspace.js';

const { ALL_JUDGED, FIELD_RACE, LEFTOVERS, reportOf, SETTINGS } = samples;
const CART = 'cart service/src/main/java/shop/Cart.java';
const SOURCE = 'package shop;\nclass Cart {} // größe\n';
const FRAME = FIELD_RACE.accesses[0].stack[0];
const HOSTILE = '</script>]]>"&|[a](b)%0A::error::##[error]\n\u001b[2J\u0000\uffff\ud800';

const SCHEMA = 'node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json';
const validateSarif = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(
  readJson(ROOT, SCHEMA),
);

/** A run that started in a folder of a repository. */
function inRepository(t, files, changes = {}, settings = () => ({})) {
  const root = workspace(t, { '.git/HEAD': '', 'scripts/run': '', ...files });
  const report = reportOf([], {
    judged: ALL_JUDGED,
    leftovers: LEFTOVERS,
    settings: {
      ...SETTINGS,
      workingDirectory: path.join(root, 'scripts'),
      baseline: 'known.txt',
      ...settings(root),
    },
    ...changes,
  });
  return [report, new SourceFinder(report), root];
}

function hostileRun(t) {
  const kept = ['id', 'kind', 'pattern', 'status', 'outcome'];
  const spoil = (value) =>
    JSON.parse(JSON.stringify(value), (key, each) =>
      typeof each === 'string' && !kept.includes(key) ? each + HOSTILE : each,
    );
  const ending = spoil({ outcome: 'error', message: '', details: [''] });
  return inRepository(t, {}, { judged: spoil(ALL_JUDGED), leftovers: spoil(LEFTOVERS), ending });
}

function validSarif(t, [report, sources]) {
  const log = JSON.parse(renderSarif(report, sources));
  t.true(validateSarif(log), JSON.stringify(validateSarif.errors));
  return log.runs[0];
}

function xmlElements([report, sources]) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
  parser.write(renderJunit(report, sources)).close();
  return elements;
}

test('SARIF is valid, with both stacks, paths in the repository and fingerprints', (t) => {
  const { results, tool } = validSarif(t, inRepository(t, { [CART]: SOURCE }));
  t.deepEqual(
    results.map(({ ruleId, level, baselineState }) => `${ruleId} ${level} ${baselineState}`),
    [
      'deadlock error new',
      'data-race error new',
      'potential-race warning new',
      'data-race warning unchanged',
    ],
  );
  const race = results[1];
  t.is(tool.driver.rules[race.ruleIndex].id, race.ruleId);
  t.deepEqual(Object.values(race.partialFingerprints), [FIELD_RACE.id]);
  t.deepEqual(
    race.stacks.map(({ frames }) => frames.length),
    [1, 2],
  );
  t.deepEqual(race.locations[0].physicalLocation, {
    artifactLocation: {
      uri: 'cart%20service/src/main/java/shop/Cart.java',
      uriBaseId: '%SRCROOT%',
    },
    region: { startLine: 20 },
  });
  t.false(validateSarif({ version: '2.1.0', runs: [{ results }] }), 'the schema checks nothing');
});

test('SARIF is valid with no finding, no source, and hostile names', (t) => {
  t.deepEqual(validSarif(t, inRepository(t, {}, { judged: [] })).results, []);
  const { results } = validSarif(t, inRepository(t, {}));
  t.deepEqual(results[1].locations[0].physicalLocation.artifactLocation, { uri: 'shop/Cart.java' });
  const hostile = validSarif(t, hostileRun(t));
  t.false(hostile.invocations[0].executionSuccessful);
  t.false(hostile.results[0].message.text.includes('[a](b)'));
});

test('every SARIF location has a file, and a thread of the JDK lies where it was started', (t) => {
  const [, worker] = samples.DEADLOCK.threads;
  const threads = [worker.stack.slice(0, 1), [{ ...worker.stack[0], file: null }], []].map(
    (stack) => ({ ...worker, stack }),
  );
  const judged = [samples.asNew({ ...samples.DEADLOCK, threads })];
  const [result] = validSarif(t, inRepository(t, { [CART]: SOURCE }, { judged })).results;
  const anchors = [...result.locations, ...result.relatedLocations];
  t.deepEqual(
    anchors.map(({ physicalLocation }) => physicalLocation.region.startLine),
    [40, 40, 40, 40],
  );
  const steps = result.codeFlows.flatMap(({ threadFlows }) => threadFlows[0].locations);
  for (const { location } of [...steps, ...result.stacks.flatMap(({ frames }) => frames)])
    t.truthy(location.physicalLocation.artifactLocation.uri);
});

test('SARIF gives each stack as a code flow that ends at the access', (t) => {
  const judged = [samples.asNew(samples.MAP_RACE)];
  const [{ codeFlows }] = validSarif(t, inRepository(t, {}, { judged })).results;
  const linesOf = ({ threadFlows }) =>
    threadFlows[0].locations.map(({ location }) => location.physicalLocation.region.startLine);
  t.deepEqual(codeFlows.map(linesOf), [
    [33, 536],
    [30, 627],
  ]);
});

test('GitHub gets ten errors at most, and the last says what is left out', (t) => {
  const judged = Array.from({ length: 12 }, (_, id) =>
    samples.asNew({ ...FIELD_RACE, id: `${id}` }),
  );
  const lines = renderAnnotations(...inRepository(t, {}, { judged }))
    .trimEnd()
    .split('\n');
  t.is(lines.length, 10);
  t.regex(lines[9], /^::error .*And 3 more/);
});

test('JUnit fails what fails the run, and skips the rest', (t) => {
  const elements = xmlElements(inRepository(t, { [CART]: SOURCE }));
  t.like(elements[1], { tag: 'testsuite', tests: '6', failures: '2', errors: '0', skipped: '3' });
  t.deepEqual(
    elements.filter(({ tag }) => tag === 'skipped').map(({ message }) => message),
    ['--fail-on leaves out potential-race', 'in the baseline', 'suppressed by race:HashMap'],
  );
  t.like(
    elements.find(({ name }) => name === 'shop.Cart.total [9f2c41ab]'),
    { file: CART },
  );
});

test('JUnit has a passing case for a clean run, and an error for one that was cut short', (t) => {
  const suiteOf = (ending) => xmlElements(inRepository(t, {}, { judged: [], ending }))[1];
  t.like(suiteOf({ outcome: 'exited', exitCode: 0 }), { tests: '1', failures: '0', errors: '0' });
  t.like(suiteOf({ outcome: 'timeout' }), { tests: '1', errors: '1' });
});

test('hostile names stay text in JUnit', (t) => {
  const elements = xmlElements(hostileRun(t));
  t.is(elements.filter(({ tag }) => tag === 'testcase').length, 6);
  t.true(elements.some(({ name }) => name?.startsWith('shop.Cart.total</script>]]>"&|')));
});

test('GitHub gets an annotation for each new finding, and a summary', (t) => {
  const [report, sources] = inRepository(t, { [CART]: SOURCE });
  const lines = renderAnnotations(report, sources).trimEnd().split('\n');
  t.deepEqual(
    lines.map((line) => line.split(' ')[0]),
    ['::error', '::error', '::warning'],
  );
  t.true(lines[1].startsWith(`::error file=${CART},line=20,title=Data race on shop.Cart.total [`));
  t.regex(renderStepSummary(report), /^### racecheck: found 1 new[^]*\| 9f2c41ab \|[^]*- f1f1f1f1/);
});

test('hostile names forge no workflow command and no Markdown', (t) => {
  const [report, sources] = hostileRun(t);
  const annotations = renderAnnotations(report, sources);
  t.is(annotations.split('\n').length, 4);
  t.notRegex(annotations, /##\[|b\)%0A/);
  const summary = renderStepSummary(report);
  t.notRegex(summary, /[<[\]]/);
  for (const row of summary.match(/^\|.*/gm)) t.is(row.split('|').length, 6);
});

for (const [variant, bytes] of Object.entries(savedVariants(SOURCE))) {
  test(`a source is read with ${variant}`, (t) => {
    const [, sources] = inRepository(t, { [CART]: bytes });
    t.is(sources.find(FRAME).text.split('\n')[1].trim(), 'class Cart {} // größe');
  });
}

const jarOf = (text) => zipSync({ 'shop/Cart.java': Buffer.from(text) });

test("of two modules' sources, that of the module that built the class is taken", (t) => {
  const files = {
    'a/src/main/java/shop/Cart.java': 'a',
    'b/src/main/java/shop/Cart.java': 'b',
    'b/build/classes/java/main/shop/Cart.class': '',
  };
  const settings = (root) => ({ classPath: [path.join(root, 'b/build/classes/java/main')] });
  t.is(inRepository(t, files, {}, settings)[1].find(FRAME).text, 'b');
  const [, sources, root] = inRepository(t, files);
  t.is(sources.find({ ...FRAME, jar: path.join(root, 'b/target/b.jar') }).text, 'b');
});

test('a jar of sources is found in the caches of Maven and Gradle, and on the source path', (t) => {
  const [first, second] = ['a', 'b'].map((digit) => digit.repeat(40));
  const cache = workspace(t, {
    'm2/shop-1.0-sources.jar': jarOf('maven'),
    [`gradle/${second}/shop-1.0-sources.jar`]: jarOf('gradle'),
    'broken/shop-1.0-sources.jar': 'no zip',
    'named.zip': jarOf('named'),
  });
  const [report, sources] = inRepository(t, {});
  const from = (folder) => ({ ...FRAME, jar: path.join(cache, folder, 'shop-1.0.jar') });
  t.like(sources.find(from('m2')), { text: 'maven', repositoryPath: undefined });
  t.is(sources.find(from(`gradle/${first}`)).text, 'gradle');
  t.is(sources.find(from('broken')), undefined);
  t.is(new SourceFinder(report, [path.join(cache, 'named.zip')]).find(from('m2')).text, 'named');
});

test("a class file's source name leads to no other file, nor to another package's", (t) => {
  const [, sources] = inRepository(t, { 'Notes.java': '', 'scripts/Cart.java': 'package till;' });
  t.is(sources.find({ ...FRAME, class: 'Cart', file: '../Notes.java' }), undefined);
  t.is(sources.find({ ...FRAME, class: 'Cart', file: 'run' }), undefined);
  t.is(sources.find(FRAME), undefined);
});

test('a run that checked nothing is no plain pass', (t) => {
  const changes = { judged: [], course: { emptyScope: 'nothing-included' } };
  const [report, sources] = inRepository(t, {}, changes);
  t.regex(renderJunit(report, sources), /skipped="1"[^]*<skipped message="checked nothing/);
  const sarif = JSON.parse(renderSarif(report, sources));
  t.true(validateSarif(sarif));
  const [notification] = sarif.runs[0].invocations[0].toolExecutionNotifications;
  t.regex(notification.message.text, /^checked nothing/);
});
