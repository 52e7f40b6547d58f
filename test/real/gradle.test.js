/** Unmodified Gradle builds, in a daemon and with both of its caches. */
import test from 'ava';
import path from 'node:path';
import { featureVersion } from '../../dist/cli/launch/jdk.js';
import { OTHER_JDK } from './other-jdk.js';
import { execute, racecheck, ROOT } from '../support/processes.js';
import { readJson, workspace, writeFiles } from '../support/workspace.js';
import { BUILD_HANG_MS, GRADLE_USER_HOME, pathWithGradle } from './build-tools.js';
import { assertsProperty, smallTest, subjectsOf } from './suites/small-tests.js';

const OTHER_VERSION = featureVersion(OTHER_JDK);
const ON_OTHER_JDK = assertsProperty('java.specification.version', OTHER_VERSION);
const REUSED = /Reusing configuration cache/;

function buildFile(module, more = '') {
  return {
    [`${module}/build.gradle`]: `plugins { id 'java' }
      repositories { mavenCentral() }
      dependencies { testImplementation 'junit:junit:4.13.2' }
      ${more}`,
  };
}

const FILES = {
  'settings.gradle': "include 'core', 'web', 'legacy', 'lax', 'untested'",
  'gradle.properties': `org.gradle.configuration-cache=true
    org.gradle.caching=true
    org.gradle.java.installations.paths=${OTHER_JDK}`,
  ...buildFile('core'),
  ...smallTest('core', 'StuckTest', 'stuck'),
  // Reading the launcher makes it final, and setting a variable stores the whole environment.
  ...buildFile(
    'web',
    `dependencies { implementation project(':core') }
    test {
      javaLauncher = javaToolchains.launcherFor { languageVersion = JavaLanguageVersion.of(${OTHER_VERSION}) }
      environment 'JDK', javaLauncher.get().metadata.languageVersion.toString()
    }`,
  ),
  ...smallTest('web', 'WebTest', 'racy', ON_OTHER_JDK),
  ...buildFile('legacy', 'test.enabled = false'),
  ...smallTest('legacy', 'LegacyTest', 'racy'),
  ...buildFile('lax', 'test.ignoreFailures = true'),
  ...smallTest('lax', 'LaxTest', 'failing'),
  ...buildFile('untested'),
};

async function project(t, version) {
  const cwd = workspace(t, FILES);
  const options = {
    cwd,
    hangMs: BUILD_HANG_MS,
    env: { PATH: await pathWithGradle(version), GRADLE_USER_HOME },
  };
  const gradle = (...words) => execute('gradle', words, options);
  t.teardown(() => gradle('--stop'));
  return {
    gradle,
    mendRace: () => writeFiles(cwd, smallTest('web', 'WebTest', 'clean', ON_OTHER_JDK)),
    stored: async () =>
      JSON.parse((await racecheck(['report', '--format', 'json'], options)).stdout),
    async checked(...words) {
      const run = await racecheck(['gradle', '--json', 'out.json', ...words], options);
      return { ...run, log: run.stdout + run.stderr, report: readJson(cwd, 'out.json') };
    },
  };
}

for (const version of ['8.11.1', '9.3.1']) {
  test.serial(`Gradle ${version}: racecheck gradle accounts for every task`, async (t) => {
    const { checked, gradle, mendRace } = await project(t, version);
    const { status, log, report } = await checked('test');
    t.is(status, 66, log);
    t.deepEqual(subjectsOf(report), ['deadlock', 'shop.WebTest.count'], log);
    t.like(report, { exitCode: 1, checked: { jvms: 3, failedTests: 1 } }, log);
    t.deepEqual(report.uncheckedParts, [
      ':legacy:test, whose tests the build skips',
      'the rest of :core:test, where a JVM ended before its tests did',
    ]);
    t.is((await checked(':lax:test')).status, 1);
    t.is((await checked(':untested:test')).status, 125);

    // Neither a pass on java nor one under racecheck may stand in for the next check.
    t.is((await gradle(':web:test')).status, 0);
    t.is((await checked(':web:test')).status, 66);
    mendRace();
    for (let turn = 0; turn < 2; turn++) {
      const mended = await checked(':web:test');
      t.like(mended, { status: 0, report: { findings: [], checked: { jvms: 1 } } }, mended.log);
      t.regex(mended.stdout, REUSED);
    }
  });

  test.serial(`Gradle ${version}: with the init script alone, a mended race is gone`, async (t) => {
    const { gradle, mendRace, stored } = await project(t, version);
    const words = [':web:test', '-I', path.join(ROOT, 'bin', 'racecheck.gradle')];
    t.is((await gradle(...words)).status, 1);
    t.deepEqual(subjectsOf(await stored()), ['shop.WebTest.count']);
    mendRace();
    const mended = await gradle(...words);
    t.is(mended.status, 0, mended.stdout + mended.stderr);
    t.regex(mended.stdout, REUSED);
    t.deepEqual(subjectsOf(await stored()), []);
  });
}
