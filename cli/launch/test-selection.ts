/**
 * Chooses the classes to offer to the test frameworks, which decide what is a test. No name is taken as a sign
 * of one, so that none is missed for its name.
 */
import { UserError } from '../user-error.js';
import { Ancestry } from './ancestry.js';
import { classesIn, type ClassFile, declarationOf, isFolder } from './class-files.js';
import { isMarked } from './marked-tests.js';

export interface SelectedClass {
  /** With `#method`, if only that is to run. */
  readonly name: string;
  /** The argument for `Selection.load` in the runner. */
  readonly word: string;
  /** Whether it is seen to have tests of its own. A framework may find some in any other too. */
  readonly showsTests: boolean;
  readonly hasSuiteMethod: boolean;
  /** Whether it has `@Explore`, or inherits it. */
  readonly isMarked: boolean;
}

interface Framework {
  /** What the constant pool of a class that declares its tests holds. */
  readonly sign: RegExp;
  /** A class without which they would be passed over in silence. */
  readonly needs: string;
  readonly advice: string;
}

const SUITE_METHOD = /\(\)Ljunit\/framework\/Test(?:Suite)?;/g;

const FRAMEWORKS: readonly Framework[] = [
  {
    sign: /Lorg\/junit\/jupiter\/(?:api|params)\/(?:\w*Test|TestFactory|TestTemplate);/,
    needs: 'org.junit.jupiter.engine.JupiterTestEngine',
    advice: 'junit-jupiter-engine, with the jars that it depends on,',
  },
  {
    sign: /Lorg\/junit\/(?:Test|runner\/RunWith);|junit\/framework\/TestCase|\(\)Ljunit\/framework\/Test(?:Suite)?;/,
    needs: 'org.junit.runner.JUnitCore',
    advice: 'junit 4 and hamcrest-core',
  },
  {
    sign: /Lorg\/testng\/annotations\/(?:Test|Factory);/,
    needs: 'org.testng.TestNG',
    advice: 'testng, with the jars that it depends on,',
  },
  {
    sign: /Lorg\/spockframework\/runtime\/model\/SpecMetadata;/,
    needs: 'spock.lang.Specification',
    advice: 'spock-core, with the jars that it depends on,',
  },
  {
    sign: /io\/kotest\/core\/spec\/style\/[A-Z][a-z]+Spec(?!\w)/,
    needs: 'io.kotest.runner.junit.platform.KotestJunitPlatformTestEngine',
    advice: 'kotest-runner-junit5-jvm, with the jars that it depends on,',
  },
];

const ANONYMOUS_OR_LOCAL = /\$\d/;
const FRAMEWORKS_OWN = /^(?:junit|spock|org\.(?:junit|testng|spockframework)|io\.kotest)\./;
/** Any engine of the JUnit Platform will do, such as one that is not listed above. */
const ENGINE = 'org.junit.platform.engine.TestEngine';
/** The runner passes over a class with this mark if it cannot be loaded. */
const OPTIONAL = '?';
/** It refuses a class with this mark if that turns out to have no tests. */
const NAMED = '!';

function frameworksOf({ bytes }: ClassFile): Framework[] {
  const text = bytes.toString('latin1');
  return FRAMEWORKS.filter(({ sign }) => sign.test(text));
}

function declaresTests(file: ClassFile): boolean {
  return frameworksOf(file).length > 0;
}

function isCandidate(name: string): boolean {
  return !ANONYMOUS_OR_LOCAL.test(name);
}

function mayHoldTests(name: string): boolean {
  return !name.startsWith('java.') && !FRAMEWORKS_OWN.test(name);
}

/** A folder such as `.` may hold another of the class path, and so its classes under wrong names. */
function withoutStrays(classes: readonly ClassFile[]): ClassFile[] {
  const names = new Set(classes.map(({ name }) => name));
  return classes.filter((file) => {
    const declared = declarationOf(file)?.name ?? file.name;
    return declared === file.name || !names.has(declared);
  });
}

/** Jars are libraries, unless no folder has tests. */
function everyClass(classPath: readonly string[]): ClassFile[] {
  const inFolders = withoutStrays(
    classPath.filter(isFolder).flatMap((entry) => classesIn(entry, isCandidate)),
  );
  if (inFolders.some(declaresTests)) return inFolders;
  const inJars = classPath
    .filter((entry) => !isFolder(entry))
    .map((jar) => classesIn(jar, (name) => isCandidate(name) && !FRAMEWORKS_OWN.test(name)))
    .filter((classes) => classes.some(declaresTests));
  return [...inFolders, ...inJars.flat()];
}

/**
 * A framework itself finds the nested classes that belong to a class's tests, as with `@Nested`. So
 * a class stands for those nested in it only if it declares no tests, and merely groups them.
 */
function withoutUnrelatedNested(
  classes: readonly ClassFile[],
  wanted: string,
  classPath: readonly string[],
): readonly ClassFile[] {
  const named = classes.find(({ name }) => name === wanted);
  if (named === undefined || classes.length === 1) return classes;
  const hasTests = new Ancestry([named], classPath, mayHoldTests).of(named).some(declaresTests);
  return hasTests ? [named] : classes;
}

/** A package stands for those below it too. */
function classesNamed(word: string, classPath: readonly string[]): readonly ClassFile[] {
  const [wanted, method] = word.split('#');
  const isWithin = (name: string): boolean =>
    method === undefined && (name.startsWith(`${wanted}.`) || name.startsWith(`${wanted}$`));
  const matches = (name: string): boolean =>
    name === wanted || (isWithin(name) && isCandidate(name));
  const classes = classPath.flatMap((entry) => classesIn(entry, matches));
  if (classes.length === 0) throw new UserError(`the class path has no class or package ${wanted}`);
  if (method === undefined) return withoutUnrelatedNested(classes, wanted, classPath);
  return classes.map((file) => ({ ...file, name: word }));
}

function requireFrameworks(classes: readonly ClassFile[], classPath: readonly string[]): void {
  const sought = new Set([ENGINE, ...FRAMEWORKS.map(({ needs }) => needs)]);
  const found = classPath.flatMap((entry) => classesIn(entry, (name) => sought.has(name)));
  const present = FRAMEWORKS.filter(({ needs }) => found.some(({ name }) => name === needs));
  for (const file of classes) {
    const absent = frameworksOf(file).find((each) => !present.includes(each));
    if (absent) throw new UserError(`to run ${file.name}, add ${absent.advice} to the class path`);
  }
  if (found.length === 0) {
    throw new UserError(
      'the class path has no JUnit or TestNG: add junit-jupiter-engine, junit 4 or testng',
    );
  }
}

/** `lineage` is the class and its supertypes. */
function selected(lineage: readonly ClassFile[], isNamed: boolean): SelectedClass {
  const [{ name }] = lineage;
  const texts = lineage.map(({ bytes }) => bytes.toString('latin1'));
  // A `suite()` may only list other classes.
  const besideSuite = texts.map((text) => text.replace(SUITE_METHOD, ''));
  const hasOwnTests = besideSuite.some((text) => FRAMEWORKS.some(({ sign }) => sign.test(text)));
  const hasSuiteMethod = besideSuite.some((text, at) => text !== texts[at]);
  const mark = hasOwnTests || hasSuiteMethod ? '' : OPTIONAL;
  return {
    name,
    word: (isNamed ? NAMED : mark) + name,
    showsTests: isNamed || (hasOwnTests && !declarationOf(lineage[0])?.isAbstract),
    hasSuiteMethod,
    isMarked: lineage.some(isMarked),
  };
}

export function selectTests(
  names: readonly string[],
  classPath: readonly string[],
): SelectedClass[] {
  const classes =
    names.length === 0
      ? everyClass(classPath)
      : names.flatMap((name) => classesNamed(name, classPath));
  const ancestry = new Ancestry(classes, classPath, mayHoldTests);
  requireFrameworks([...new Set(classes.flatMap((file) => ancestry.of(file)))], classPath);
  const byName = new Map(classes.map((file) => [file.name, file]));
  return [...byName].map(([name, file]) => selected(ancestry.of(file), names.includes(name)));
}
