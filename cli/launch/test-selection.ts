/**
 * Chooses the classes to offer to JUnit, which decides what is a test. No name is taken as a sign
 * of one, so that none is missed for its name.
 */
import { UserError } from '../user-error.js';
import { Ancestry } from './ancestry.js';
import { classesIn, type ClassFile, declarationOf, isFolder } from './class-files.js';

interface Framework {
  /** What the constant pool of a class that declares its tests holds. */
  readonly sign: RegExp;
  /** A class without which they would be passed over in silence. */
  readonly needs: string;
  readonly advice: string;
}

const FRAMEWORKS: readonly Framework[] = [
  {
    sign: /Lorg\/junit\/jupiter\/(?:api|params)\/(?:\w*Test|TestFactory|TestTemplate);/,
    needs: 'org.junit.jupiter.engine.JupiterTestEngine',
    advice: 'junit-jupiter-engine, with the jars that it depends on,',
  },
  {
    sign: /Lorg\/junit\/(?:Test|runner\/RunWith);|junit\/framework\/TestCase/,
    needs: 'org.junit.runner.JUnitCore',
    advice: 'junit 4 and hamcrest-core',
  },
];

const ANONYMOUS_OR_LOCAL = /\$\d/;
const JUNITS_OWN = /^(?:org\.)?junit\./;
/** The runner passes over a class with this mark if it cannot be loaded. */
const OPTIONAL = '?';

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
  return !name.startsWith('java.') && !JUNITS_OWN.test(name);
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
    .map((jar) => classesIn(jar, (name) => isCandidate(name) && !JUNITS_OWN.test(name)))
    .filter((classes) => classes.some(declaresTests));
  return [...inFolders, ...inJars.flat()];
}

/** A class stands for its nested classes too, and a package for those below it. */
function classesNamed(word: string, classPath: readonly string[]): ClassFile[] {
  const [wanted, method] = word.split('#');
  const isWithin = (name: string): boolean =>
    method === undefined && (name.startsWith(`${wanted}.`) || name.startsWith(`${wanted}$`));
  const matches = (name: string): boolean =>
    name === wanted || (isWithin(name) && isCandidate(name));
  const classes = classPath.flatMap((entry) => classesIn(entry, matches));
  if (classes.length === 0) throw new UserError(`the class path has no class or package ${wanted}`);
  return classes.map((file) => (method === undefined ? file : { ...file, name: word }));
}

function requireJunit(classes: readonly ClassFile[], classPath: readonly string[]): void {
  const present = FRAMEWORKS.filter(({ needs }) =>
    classPath.some((entry) => classesIn(entry, (name) => name === needs).length > 0),
  );
  for (const file of classes) {
    const absent = frameworksOf(file).find((each) => !present.includes(each));
    if (absent) throw new UserError(`to run ${file.name}, add ${absent.advice} to the class path`);
  }
  if (present.length === 0) {
    throw new UserError('the class path has no JUnit: add junit-jupiter-engine, or junit 4');
  }
}

/** Returns the arguments for `Selection.load` in the runner. */
export function selectTests(names: readonly string[], classPath: readonly string[]): string[] {
  const classes =
    names.length === 0
      ? everyClass(classPath)
      : names.flatMap((name) => classesNamed(name, classPath));
  const ancestry = new Ancestry(classes, classPath, mayHoldTests);
  requireJunit([...new Set(classes.flatMap((file) => ancestry.of(file)))], classPath);
  const isRequired = (file: ClassFile): boolean =>
    names.includes(file.name) || ancestry.of(file).some(declaresTests);
  return [...new Set(classes.map((file) => (isRequired(file) ? '' : OPTIONAL) + file.name))];
}
