/** Unmodified Maven projects, whose tests run under `bin/java`. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { execute, racecheck, ROOT } from '../support/processes.js';
import { workspace } from '../support/workspace.js';
import { pom, testDependencies } from './suites/pom.js';

const JUPITER = 'org.junit.jupiter:junit-jupiter:5.10.2';
const JUNIT4 = 'junit:junit:4.13.2';

function modulePom(name, junit, surefire) {
  return pom(
    name,
    `<properties><maven.compiler.release>17</maven.compiler.release></properties>
    ${testDependencies([junit])}
    <build><plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.13.0</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>${surefire}</version></plugin>
    </plugins></build>`,
  );
}

/** One module for JUnit 4, and one for JUnit 5 that is also a Java module. */
function project(t, surefire) {
  const cwd = workspace(t, {
    'pom.xml': pom(
      'all',
      '<packaging>pom</packaging><modules><module>junit4</module><module>junit5</module></modules>',
    ),
    'junit4/pom.xml': modulePom('junit4', JUNIT4, surefire),
    'junit5/pom.xml': modulePom('junit5', JUPITER, surefire),
    // Surefire 2 cannot read a module that was compiled for Java 17.
    ...(!surefire.startsWith('2.') && {
      'junit5/src/main/java/module-info.java': 'module shop { exports shop; }',
    }),
  });
  const copy = (suite, to) =>
    fs.cpSync(path.join(ROOT, 'test', 'real', 'suites', suite), path.join(cwd, to), {
      recursive: true,
    });
  for (const name of ['junit4', 'junit5']) {
    copy('main', `${name}/src/main/java`);
    copy(name, `${name}/src/test/java`);
  }
  const jvm = `-Djvm=${path.join(ROOT, 'bin', 'java')}`;
  return {
    cwd,
    maven: (...words) => execute('mvn', ['-B', 'test', jvm, ...words], { cwd }),
    report: async () =>
      JSON.parse((await racecheck(['report', '--format', 'json'], { cwd })).stdout),
  };
}

function testsByVariable({ findings }) {
  return Object.fromEntries(findings.map(({ variable, tests }) => [variable, tests?.toSorted()]));
}

for (const surefire of ['2.22.2', '3.2.5', '3.5.3']) {
  test.serial(
    `Surefire ${surefire}: races fail the build, in one report; clean tests pass`,
    async (t) => {
      const { cwd, maven, report } = project(t, surefire);
      const racy = await maven('--fail-at-end');
      t.is(racy.status, 1);
      t.regex(racy.stdout, /junit4 \.+ FAILURE[^]*junit5 \.+ FAILURE/);
      t.deepEqual(testsByVariable(await report()), {
        'shop.Cart.total': [
          'shop.OldRacyTest#adds',
          'shop.RacyTest#addsInPools',
          'shop.RacyTest#addsLater',
        ],
        'shop.RacyTest.announced': ['shop.RacyTest#printsBetweenAccesses'],
      });
      const html = fs.readFileSync(path.join(cwd, '.racecheck', 'report.html'), 'utf8');
      t.regex(html, /shop\.OldRacyTest#adds, shop\.RacyTest#adds/);

      const clean = await maven('-Dtest=*CleanTest');
      t.is(clean.status, 0, clean.stdout + clean.stderr);
      t.like(await report(), { outcome: 'exited', exitCode: 0 });
      t.deepEqual(testsByVariable(await report()), {});
    },
  );
}

test.serial('a race in one of several forks fails the build', async (t) => {
  const { maven, report } = project(t, '3.2.5');
  const run = await maven('-pl', 'junit4', '-DforkCount=2', '-DargLine=-javaagent:absent.jar');
  t.is(run.status, 1);
  t.regex(run.stdout + run.stderr, /-javaagent:absent\.jar is skipped/);
  t.deepEqual(testsByVariable(await report()), { 'shop.Cart.total': ['shop.OldRacyTest#adds'] });
});
