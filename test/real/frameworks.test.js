/** Other frameworks than JUnit, and tests that cannot be checked, under `racecheck test` and builds. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { java, racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, workspace } from '../support/workspace.js';
import { BUILD_HANG_MS, GRADLE_USER_HOME, pathWithGradle } from './build-tools.js';
import { fetchJars } from './central.js';
import { compileKotlin } from './launch-lines.js';
import { pom, testDependencies } from './suites/pom.js';

const SUITES = path.join(ROOT, 'test', 'real', 'suites');
const JUNIT4 = 'junit:junit:4.13.2';
const JUPITER = 'org.junit.jupiter:junit-jupiter:5.10.2';
const TESTNG = 'org.testng:testng:7.11.0';

const NEEDS = 'awaitsPool draws initializes initializesAgain loadsLibrary pollsCommonPool swallows';
const UNCHECKED_IN_JUNIT = [
  ...NEEDS.split(' ').map((name) => `shop.NeedsTest#${name}`),
  'shop.NeedsTest$InSetUp#runs',
  'shop.OldNeedsTest#drawsInTime',
  'shop.OldSetUpTest',
  'shop.StaticNeedsTest#first',
  'shop.StaticNeedsTest#second',
];
const RACES_IN_JUNIT = { 'shop.NeedsTest.hits': ['shop.NeedsTest#checkedRace'] };
const RACES_IN_TESTNG = {
  'shop.GatesTest.passed': ['shop.GatesTest#twoGates'],
  'shop.GatesTest.stamped': ['shop.GatesTest#manyStamps'],
};

const COMPILERS = {
  '.java': (sources, classPath, classes) =>
    runJdkTool('javac', ['-proc:none', '-d', classes, '-cp', classPath, ...sources]),
  '.kt': compileKotlin,
  async '.groovy'(sources, classPath, classes) {
    const compiler = 'org.codehaus.groovy.tools.FileSystemCompiler';
    const run = await java(['-cp', classPath, compiler, '-d', classes, ...sources]);
    if (run.status !== 0) throw new Error(`The Groovy compiler failed:\n${run.stderr}`);
  },
};

function outcomeOf(run, cwd) {
  const { findings, uncheckedTests = [] } = readJson(cwd, 'out.json');
  return {
    ...run,
    counts: run.stdout.trimEnd().split('\n').at(-1),
    races: Object.fromEntries(findings.map(({ variable, tests }) => [variable, tests])),
    unchecked: uncheckedTests.map((each) => each.test).sort(),
  };
}

/** Compiles the suites, and returns a function that checks them with `racecheck test`. */
async function compiled(t, coordinates, suites) {
  const cwd = workspace(t);
  const classes = path.join(cwd, 'classes');
  const resources = suites.map((suite) => path.join(SUITES, suite));
  const classPath = [classes, ...resources, ...(await fetchJars(coordinates))].join(path.delimiter);
  for (const suite of ['main', 'obstacles', ...suites]) {
    const folder = path.join(SUITES, suite, 'shop');
    const sources = fs.readdirSync(folder).map((name) => path.join(folder, name));
    await COMPILERS[path.extname(sources[0])](sources, classPath, classes);
  }
  return async (...words) =>
    outcomeOf(
      await racecheck(['test', '--json', 'out.json', '-cp', classPath, ...words], { cwd }),
      cwd,
    );
}

async function underSurefire(t, coordinates, suites) {
  const plugins = `<build><plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.13.0</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.3</version></plugin>
    </plugins></build>`;
  const release = '<properties><maven.compiler.release>17</maven.compiler.release></properties>';
  const cwd = workspace(t, {
    'pom.xml': pom('tests', release + testDependencies(coordinates) + plugins),
  });
  return built(cwd, suites, ['mvn', '-B']);
}

async function underGradle(t, coordinates, suites) {
  const cwd = workspace(t, {
    'settings.gradle': '',
    'build.gradle': `plugins { id 'java' }
      repositories { mavenCentral() }
      dependencies { ${coordinates.map((each) => `testImplementation '${each}'`).join('; ')} }
      test { useJUnitPlatform() }`,
  });
  const env = { PATH: await pathWithGradle('8.11.1'), GRADLE_USER_HOME };
  return built(cwd, suites, ['gradle', '--no-daemon'], env);
}

async function built(cwd, suites, command, env) {
  for (const suite of ['obstacles', ...suites])
    fs.cpSync(path.join(SUITES, suite), path.join(cwd, 'src/test/java'), { recursive: true });
  const words = [...command, '--json', 'out.json', 'test'];
  return outcomeOf(await racecheck(words, { cwd, env, hangMs: BUILD_HANG_MS }), cwd);
}

function assertOutcome(t, run, { races, ...rest }) {
  t.like(run, rest, run.stdout + run.stderr);
  t.deepEqual(run.races, races);
}

test.serial(
  'JUnit: the tests that need drawing or JNI are not checked, and the others are',
  async (t) => {
    const check = await compiled(t, [JUNIT4, JUPITER], ['unchecked4', 'unchecked5']);
    assertOutcome(t, await check(), {
      status: 125,
      counts: 'Tests: 3 passed, 0 failed, 12 skipped.',
      unchecked: UNCHECKED_IN_JUNIT,
      races: RACES_IN_JUNIT,
    });
  },
);

for (const [tool, build] of Object.entries({ Surefire: underSurefire, Gradle: underGradle })) {
  test.serial(`JUnit under ${tool}: the same tests are not checked`, async (t) => {
    const vintage = 'org.junit.vintage:junit-vintage-engine:5.10.2';
    const run = await build(t, [JUNIT4, JUPITER, vintage], ['unchecked4', 'unchecked5']);
    assertOutcome(t, run, { status: 125, unchecked: UNCHECKED_IN_JUNIT, races: RACES_IN_JUNIT });
  });
}

test.serial(
  'JUnit 3: suite() runs, without the nested class, and no test runs twice',
  async (t) => {
    const check = await compiled(t, [JUNIT4], ['junit4', 'junit3']);
    assertOutcome(t, await check('shop.Generated'), {
      counts: 'Tests: 1 passed, 0 failed, 0 skipped.',
      races: { 'shop.Generated.hits': ['shop.Generated$Case#testCounts'] },
    });
    t.is((await check('shop.AllTests')).counts, 'Tests: 2 passed, 0 failed, 0 skipped.');
    const whole = await check();
    t.is(whole.stdout.match(/^total 2$/gm).length, 1);
    t.like(await check('--jobs', '3'), { counts: whole.counts, races: whole.races });
  },
);

for (const version of [TESTNG, 'org.testng:testng:6.14.3']) {
  test.serial(`${version}: findings name their tests, and one can be named`, async (t) => {
    const check = await compiled(t, [version], ['testng']);
    assertOutcome(t, await check(), {
      status: 125,
      counts: 'Tests: 9 passed, 1 failed, 3 skipped.',
      unchecked: ['shop.DrawingTest#draws', 'shop.Unmade'],
      races: RACES_IN_TESTNG,
    });
    t.like(await check('shop.GatesTest#fits'), {
      status: 1,
      counts: 'Tests: 1 passed, 1 failed, 0 skipped.',
    });
  });
}

test.serial('TestNG under Surefire: findings and unchecked tests are named', async (t) => {
  assertOutcome(t, await underSurefire(t, [TESTNG], ['testng']), {
    status: 125,
    unchecked: ['shop.DrawingTest#draws'],
    races: RACES_IN_TESTNG,
  });
});

test.serial('Spock: a feature goes by its own name', async (t) => {
  const check = await compiled(t, ['org.spockframework:spock-core:2.3-groovy-4.0'], ['spock']);
  // Groovy's runtime fills its caches of methods and classes without a lock.
  const ownCode = ['--exclude', 'org.codehaus.groovy.*', '--exclude', 'groovy.*'];
  const racy = 'shop.TillSpec#two tills count sales';
  assertOutcome(t, await check(...ownCode), {
    counts: 'Tests: 4 passed, 1 failed, 1 skipped.',
    unchecked: ['shop.TillSpec#draws a receipt'],
    races: { 'shop.TillSpec.sales': [racy] },
  });
  t.like(await check(racy), { status: 66, counts: 'Tests: 1 passed, 0 failed, 0 skipped.' });
});

test.serial('Kotest: a test goes by its titles', async (t) => {
  const jars = ['runner-junit5', 'assertions-core'].map((id) => `io.kotest:kotest-${id}-jvm:5.9.1`);
  const check = await compiled(t, jars, ['kotest']);
  assertOutcome(t, await check(), {
    counts: 'Tests: 2 passed, 1 failed, 1 skipped.',
    unchecked: ['shop.TillSpec#draws a receipt'],
    races: { 'shop.Till.sales': ['shop.TillSpec#two tills -- count sales'] },
  });
});

test.serial("Hibernate's harness: a shared entity races, and a locked row does not", async (t) => {
  const hibernate = ['core', 'testing'].map(
    (id) => `org.hibernate.orm:hibernate-${id}:6.6.1.Final`,
  );
  const check = await compiled(
    t,
    [...hibernate, 'com.h2database:h2:2.3.232', JUPITER],
    ['hibernate'],
  );
  assertOutcome(t, await check('--include', 'shop.*'), {
    counts: 'Tests: 4 passed, 0 failed, 0 skipped.',
    races: { 'shop.StockTest$Item.stock': ['shop.StockTest#sharesAnEntity'] },
  });
});
