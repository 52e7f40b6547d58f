/** Builds of two modules with JaCoCo's agent and Mockito 5's, through `racecheck mvn` and `gradle`. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { racecheck } from '../support/processes.js';
import { readJson, workspace } from '../support/workspace.js';
import { BUILD_HANG_MS, GRADLE_USER_HOME, pathWithGradle, pathWithMaven } from './build-tools.js';
import { pom, testDependencies } from './suites/pom.js';
import { smallTest, subjectsOf } from './suites/small-tests.js';

const JUNIT = 'junit:junit:4.13.2';
const MOCKITO = 'org.mockito:mockito-core:5.14.2';
const JACOCO = '0.8.13';

const MOCKS_FINAL_CLASS = `Prices prices = org.mockito.Mockito.mock(Prices.class);
  org.mockito.Mockito.when(prices.net()).thenReturn(7);
  org.junit.Assert.assertEquals(7, prices.net());`;

const SOURCES = {
  'core/src/main/java/shop/Prices.java':
    'package shop; public final class Prices { public int net() { return 1; } }',
  ...smallTest('core', 'CoreTest', 'racy', 'new Prices().net();'),
  ...smallTest('web', 'WebTest', 'racy', MOCKS_FINAL_CLASS),
};

const MAVEN_PLUGINS = `<properties><maven.compiler.release>17</maven.compiler.release></properties>
  <build><plugins>
    <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.13.0</version></plugin>
    <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.3</version></plugin>
    <plugin><groupId>org.jacoco</groupId><artifactId>jacoco-maven-plugin</artifactId><version>${JACOCO}</version>
      <executions><execution><goals><goal>prepare-agent</goal></goals></execution></executions></plugin>
  </plugins></build>`;

const POMS = {
  'pom.xml': pom(
    'all',
    '<packaging>pom</packaging><modules><module>core</module><module>web</module></modules>',
  ),
  'core/pom.xml': pom('core', testDependencies([JUNIT]) + MAVEN_PLUGINS),
  'web/pom.xml': pom('web', testDependencies([JUNIT, MOCKITO, 'shop:core:1']) + MAVEN_PLUGINS),
};

const GRADLE_FILES = {
  'settings.gradle': "include 'core', 'web'",
  'build.gradle': `subprojects {
      apply plugin: 'java'
      apply plugin: 'jacoco'
      jacoco.toolVersion = '${JACOCO}'
      repositories { mavenCentral() }
      dependencies { testImplementation '${JUNIT}' }
    }`,
  'web/build.gradle': `dependencies { testImplementation project(':core'), '${MOCKITO}' }`,
};

async function assertChecked(t, files, words, env, coverageFile) {
  const cwd = workspace(t, { ...SOURCES, ...files });
  const line = [...words, '--children', '--json', 'out.json'];
  const run = await racecheck(line, { cwd, env, hangMs: BUILD_HANG_MS });
  const log = run.stdout + run.stderr;
  t.is(run.status, 66, log);
  const report = readJson(cwd, 'out.json');
  t.deepEqual(subjectsOf(report), ['shop.CoreTest.count', 'shop.WebTest.count'], log);
  // Byte Buddy's helper is no child JVM.
  t.like(report, { exitCode: 0, checked: { jvms: 2, tests: 2, failedTests: 0 } }, log);
  t.true(fs.readFileSync(path.join(cwd, 'core', coverageFile)).includes('shop/Prices'));
}

test.serial('Maven: the tests pass, are covered, and show their races', async (t) => {
  const env = { PATH: await pathWithMaven('4.0.0-rc-4'), MAVEN_OPTS: '-XX:TieredStopAtLevel=1' };
  await assertChecked(t, POMS, ['mvn', '-B', 'test'], env, 'target/jacoco.exec');
});

test.serial('Gradle: the tests pass, are covered, and show their races', async (t) => {
  const env = { PATH: await pathWithGradle('8.11.1'), GRADLE_USER_HOME };
  const words = ['gradle', '--no-daemon', '--configuration-cache', 'test'];
  await assertChecked(t, GRADLE_FILES, words, env, 'build/jacoco/test.exec');
});
