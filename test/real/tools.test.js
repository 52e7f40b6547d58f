/** Mocks, coverage and loggers work as on `java`, and their bookkeeping neither shows nor hides a race. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { java, ROOT, runJdkTool } from '../support/processes.js';
import { workspace } from '../support/workspace.js';
import { fetchJars } from './central.js';
import { checkedRun } from './checked-run.js';
import { javaDriver, kotlinDriver } from './launch-lines.js';

const BYTE_BUDDY = ['net.bytebuddy:byte-buddy:1.17.7', 'net.bytebuddy:byte-buddy-agent:1.17.7'];
const MOCKITO_5 = ['org.mockito:mockito-core:5.20.0'];
const MOCK_RACES = ['MockitoThreads$Shop.sold', 'MockitoThreads.behindMock'];

function variablesIn({ findings }) {
  return findings.map(({ kind, variable }) => variable ?? kind).sort();
}

const runsAsOnJava = test.macro(async (t, { driver, jars, build = javaDriver, races = [] }) => {
  const line = await build(driver, await fetchJars(jars), workspace(t));
  const expected = await java(line, { cwd: workspace(t) });
  t.is(expected.status, 0, expected.stderr);
  const { stdout, stderr, report } = await checkedRun(line, workspace(t));
  t.is(stdout, expected.stdout, stderr);
  t.like(report, { outcome: 'exited', exitCode: 0 }, stderr);
  t.deepEqual(variablesIn(report), races, stderr);
});

test.serial('Mockito 5 mocks final classes, statics and constructors', runsAsOnJava, {
  driver: 'MockitoInline',
  jars: MOCKITO_5,
});

test.serial("Mockito 5's inline mocks order just what they promise", runsAsOnJava, {
  driver: 'MockitoThreads',
  jars: MOCKITO_5,
  races: MOCK_RACES,
});

test.serial("Mockito 4's subclass mocks order just what they promise", runsAsOnJava, {
  driver: 'MockitoThreads',
  jars: ['org.mockito:mockito-core:4.11.0', ...BYTE_BUDDY],
  build: async (...words) => [
    '--add-opens=java.base/java.util.concurrent=ALL-UNNAMED',
    ...(await javaDriver(...words)),
  ],
  races: MOCK_RACES,
});

test.serial('MockK orders just what it promises', runsAsOnJava, {
  driver: 'MockkThreads',
  jars: ['io.mockk:mockk-jvm:1.13.10', ...BYTE_BUDDY],
  build: kotlinDriver,
  races: ['MockkThreadsKt.behindMock', 'Shop.sold'],
});

/** A header of 5 bytes, then a session: its tag, its name `s`, and two dates. */
const SESSION_END = 5 + 1 + 3 + 16;

// JaCoCo keeps its probes in a static field before Java 11, and in a dynamic constant since.
for (const release of ['8', '17']) {
  test.serial(`JaCoCo records what it does on java, for Java ${release}`, async (t) => {
    const [agent] = await fetchJars(['org.jacoco:org.jacoco.agent:0.8.14:runtime']);
    const [classes, theirs, ours] = [workspace(t), workspace(t), workspace(t)];
    const source = path.join(ROOT, 'test', 'real', 'drivers', 'Covered.java');
    await runJdkTool('javac', ['--release', release, '-d', classes, source]);
    const line = [`-javaagent:${agent}=sessionid=s,includes=Covered*`, '-cp', classes, 'Covered'];
    await java(line, { cwd: theirs });
    const { report, stderr } = await checkedRun(line, ours);
    t.deepEqual(variablesIn(report), ['Covered.hits'], stderr);
    const [expected, recorded] = [theirs, ours].map((folder) =>
      fs.readFileSync(path.join(folder, 'jacoco.exec')).subarray(SESSION_END),
    );
    t.true(expected.includes('Covered$Late'));
    t.deepEqual(recorded, expected);
  });
}

const LOGGERS = [
  'ch.qos.logback:logback-classic:1.5.8',
  'org.apache.logging.log4j:log4j-slf4j2-impl:2.24.1',
  'org.slf4j:slf4j-reload4j:2.0.16',
  'org.slf4j:slf4j-simple:2.0.16',
  'org.slf4j:slf4j-jdk14:2.0.16',
];

for (const logger of LOGGERS) {
  test.serial(`${logger} hides no race`, async (t) => {
    const jars = await fetchJars([logger]);
    const line = await javaDriver('LoggedRequests', jars, workspace(t));
    const { report, stderr } = await checkedRun(line, workspace(t));
    t.deepEqual(variablesIn(report), ['LoggedRequests.served'], stderr);
  });
}
