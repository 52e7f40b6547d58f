/** `racecheck mvn`, on a build whose POMs have each setting that could keep its tests unchecked. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { featureVersion } from '../../dist/cli/launch/jdk.js';
import { OTHER_JDK } from './other-jdk.js';
import { racecheck } from '../support/processes.js';
import { readJson, workspace } from '../support/workspace.js';
import { BUILD_HANG_MS, pathWithMaven } from './build-tools.js';
import { pom, testDependencies } from './suites/pom.js';
import { assertsProperty, smallTest, subjectsOf } from './suites/small-tests.js';

const ON_OTHER_JDK = assertsProperty('java.specification.version', featureVersion(OTHER_JDK));
const FAILSAFE = `<plugin><artifactId>maven-failsafe-plugin</artifactId><version>\${surefire}</version>
  <executions><execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution></executions>
</plugin>`;
const TOOLCHAINS = `<toolchains><toolchain><type>jdk</type><provides><vendor>other</vendor></provides>
  <configuration><jdkHome>${OTHER_JDK}</jdkHome></configuration></toolchain></toolchains>`;

function modulePom(name, configuration, { needs = [], plugins = '' } = {}) {
  const body = `<properties><maven.compiler.release>17</maven.compiler.release></properties>
    ${testDependencies(['junit:junit:4.13.2', ...needs])}
    <build><plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.13.0</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>\${surefire}</version>
        <configuration>${configuration}</configuration></plugin>
      ${plugins}
    </plugins></build>`;
  return { [`shop/${name}/pom.xml`]: pom(name, body) };
}

function project(t, surefire, PATH = process.env.PATH) {
  const modules = ['core', 'web', 'legacy', 'lax', 'chained'];
  const list = modules.map((name) => `<module>${name}</module>`).join('');
  const cwd = workspace(t, {
    'toolchains.xml': TOOLCHAINS,
    'shop/pom.xml': pom('all', `<packaging>pom</packaging><modules>${list}</modules>`),
    ...modulePom('core', `<jvm>${OTHER_JDK}/bin/java</jvm>`),
    'shop/core/src/main/java/shop/Core.java': 'package shop; public class Core {}',
    ...smallTest('shop/core', 'StuckTest', 'stuck', ON_OTHER_JDK),
    ...modulePom('web', '<forkCount>0</forkCount><argLine>-Dcolour=red</argLine>', {
      needs: ['shop:core:1'],
      plugins: FAILSAFE,
    }),
    ...smallTest('shop/web', 'WebTest', 'racy', `new Core(); ${assertsProperty('colour', 'red')}`),
    ...smallTest('shop/web', 'WebIT', 'racy'),
    ...modulePom('legacy', '<skipTests>true</skipTests>'),
    ...smallTest('shop/legacy', 'LegacyTest', 'racy'),
    ...modulePom(
      'lax',
      '<testFailureIgnore>true</testFailureIgnore><disableXmlReport>true</disableXmlReport>',
    ),
    ...smallTest('shop/lax', 'LaxTest', 'failing'),
    ...modulePom('chained', '<jdkToolchain><vendor>other</vendor></jdkToolchain>'),
    // Surefire 2 knows only the toolchain of the whole build.
    ...smallTest('shop/chained', 'ChainedTest', 'clean', surefire < '3' ? '' : ON_OTHER_JDK),
  });
  const common = ['-B', '-f', 'shop/pom.xml', '-t', 'toolchains.xml', `-Dsurefire=${surefire}`];
  const maven = async (...words) => {
    const run = await racecheck(['mvn', ...common, '--json', 'out.json', ...words], {
      cwd,
      hangMs: BUILD_HANG_MS,
      env: { PATH, MAVEN_OPTS: '-XX:TieredStopAtLevel=1' },
    });
    return { ...run, log: run.stdout + run.stderr, report: readJson(cwd, 'out.json') };
  };
  return { cwd, maven };
}

for (const [version, surefire] of [
  ['3.6.3', '2.22.2'],
  ['3.9.9', '3.5.3'],
  ['4.0.0-rc-4', '3.5.3'],
]) {
  test.serial(
    `Maven ${version}, Surefire ${surefire}: every module is accounted for`,
    async (t) => {
      const { maven } = project(t, surefire, await pathWithMaven(version));
      const { status, log, stderr, report } = await maven('-T2', 'verify');
      t.is(status, 66, log);
      t.deepEqual(subjectsOf(report), ['deadlock', 'shop.WebIT.count', 'shop.WebTest.count'], log);
      t.like(report, { exitCode: 1, checked: { jvms: 5, tests: 4, failedTests: 1 } }, log);
      t.deepEqual(report.uncheckedParts, [
        'shop:legacy, whose tests the build skips',
        'the rest of shop:core, where a JVM ended before its tests did',
      ]);
      t.is(stderr.match(/^racecheck: found/gm).length, 1);
    },
  );
}

test.serial('a build passes only if tests ran, and passed', async (t) => {
  const { cwd, maven } = project(t, '3.5.3');
  const statusOf = async (...words) => (await maven(...words)).status;
  t.is(await statusOf('test', '-pl', 'chained'), 0);
  t.is(await statusOf('test', '-pl', 'chained', '-DskipTests'), 125);
  t.is(await statusOf('test', '-pl', 'lax'), 1);
  t.is(await statusOf('test', '-pl', 'absent'), 125);
  fs.writeFileSync(path.join(cwd, 'shop/core/src/main/java/shop/Core.java'), 'broken');
  const broken = await maven('test', '-pl', 'core,chained');
  t.like(broken, { status: 1, report: { uncheckedParts: ['shop:core, where no test ran'] } });
});
