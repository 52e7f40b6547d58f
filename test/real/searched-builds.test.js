/** Searches of the tests of Maven and Gradle builds, and replays of what they find. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { execute, racecheck, ROOT } from '../support/processes.js';
import { readJson, workspace } from '../support/workspace.js';
import { BUILD_HANG_MS, GRADLE_USER_HOME, pathWithGradle } from './build-tools.js';
import { pom, testDependencies } from './suites/pom.js';
import { FRAMEWORKS, windowTest } from './suites/window-tests.js';

const NAMES = Object.keys(FRAMEWORKS);
const API_JAR = path.join(ROOT, 'dist', 'racecheck-api.jar');

function mavenModule(name, surefire) {
  const body = `<properties><maven.compiler.release>17</maven.compiler.release></properties>
    ${testDependencies([FRAMEWORKS[name].artifact])}
    <build><plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.13.0</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>${surefire}</version>
        <configuration><systemPropertyVariables><shop.high>8</shop.high></systemPropertyVariables></configuration>
      </plugin>
    </plugins></build>`;
  return { [`${name}/pom.xml`]: pom(name, body), ...windowTest(name) };
}

function searchedOf({ search }) {
  return Object.fromEntries(search.tests.map(({ test, ...rest }) => [test, rest]));
}

async function checkReplays(t, { findings }, cwd) {
  for (const { id } of findings) {
    const replayed = await racecheck(['replay', id], { cwd });
    t.is(replayed.status, 66, replayed.stderr);
  }
}

test.serial(
  'racecheck mvn searches the tests of each framework, and its findings replay',
  async (t) => {
    const modules = NAMES.map((name) => `<module>${name}</module>`).join('');
    const cwd = workspace(t, {
      'pom.xml': pom('all', `<packaging>pom</packaging><modules>${modules}</modules>`),
      'racecheck.json': '{ "explore": true }',
      ...Object.assign({}, ...NAMES.map((name) => mavenModule(name, '3.5.3'))),
    });
    const words = ['mvn', '--schedules', '5000', '--json', 'out.json', '-B', 'test'];
    const run = await racecheck(words, { cwd, hangMs: BUILD_HANG_MS });
    t.is(run.status, 66, run.stdout + run.stderr);
    const report = readJson(cwd, 'out.json');
    t.deepEqual(
      report.findings.map(({ message }) => message),
      NAMES.map(() => 'saw both'),
    );
    for (const name of NAMES)
      t.deepEqual(searchedOf(report)[`${name}.WindowTest#joins`], { schedules: 5000 });
    t.like(report, { checked: { jvms: 3, tests: 9 }, search: { testsRunOnce: 3 } });
    t.is(run.stdout.match(/said by a thread/g).length, 3);
    await checkReplays(t, report, cwd);
  },
);

test.serial('under Surefire 2 with -Djvm, a search fails the build', async (t) => {
  const top = workspace(t, {
    'junit4/racecheck.json': '{ "explore": true }',
    ...mavenModule('junit4', '2.22.2'),
  });
  const cwd = path.join(top, 'junit4');
  const run = await execute('mvn', ['-B', 'test', `-Djvm=${path.join(ROOT, 'bin', 'java')}`], {
    cwd,
  });
  t.is(run.status, 1, run.stdout);
  const report = JSON.parse((await racecheck(['report', '--format', 'json'], { cwd })).stdout);
  t.like(report.findings, [{ kind: 'failure' }], run.stdout);
  await checkReplays(t, report, cwd);
});

test.serial('racecheck gradle searches the marked tests, or all', async (t) => {
  const buildFile = `plugins { id 'java' }
    repositories { mavenCentral() }
    dependencies {
      testImplementation '${FRAMEWORKS.junit5.artifact}', files('${API_JAR}')
      testRuntimeOnly 'org.junit.platform:junit-platform-launcher:1.10.2'
    }
    test { useJUnitPlatform(); systemProperty 'shop.high', '8' }`;
  const cwd = workspace(t, {
    'settings.gradle': "include 'junit5'",
    'junit5/build.gradle': buildFile,
    ...windowTest('junit5', '@racecheck.Explore(schedules = 5000)'),
  });
  const env = { PATH: await pathWithGradle('8.11.1'), GRADLE_USER_HOME };
  const options = { cwd, env, hangMs: BUILD_HANG_MS };
  t.teardown(() => execute('gradle', ['--stop'], options));
  const check = async (...words) => {
    const run = await racecheck(['gradle', '--json', 'out.json', ...words, 'test'], options);
    t.is(run.status, 66, run.stdout + run.stderr);
    return readJson(cwd, 'out.json');
  };
  t.deepEqual(Object.keys(searchedOf(await check())), ['junit5.WindowTest#neverSeesBoth']);
  const report = await check('--explore', '--schedules', '300');
  t.deepEqual(searchedOf(report)['junit5.WindowTest#joins'], { schedules: 300 });
  t.like(report, { checked: { tests: 3 }, findings: [{ kind: 'failure' }] });
  t.regex(
    fs.readFileSync(path.join(cwd, '.racecheck', 'report.html'), 'utf8'),
    /#joins<\/td><td>300/,
  );
  await checkReplays(t, report, cwd);
});
