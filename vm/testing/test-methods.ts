/** Knows a test framework's methods by their declarations, so that any runner may call them. */
import { Flag } from '../classfile/access-flags.js';
import { annotationElements, annotationTypes, hasAnnotation } from '../classfile/attributes.js';
import { classNameOf } from '../classfile/descriptors.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';

/**
 * A `factory` returns its tests, which run after it has ended. A `fixture` sets tests up or tears
 * them down. A `feature` is a test of Spock, whose compiler gives the method a name of its own.
 */
export type TestRole = 'test' | 'factory' | 'fixture' | 'feature';

function annotations(role: TestRole, packageName: string, names: string): [string, TestRole][] {
  return names.split(' ').map((name) => [`${packageName}/${name}`, role]);
}

const TESTNG = 'org/testng/annotations';
const ROLES = new Map([
  ...annotations('test', 'org/junit', 'Test'),
  ...annotations('test', 'org/junit/experimental/theories', 'Theory'),
  ...annotations('fixture', 'org/junit', 'Before After BeforeClass AfterClass'),
  ...annotations('test', 'org/junit/jupiter/api', 'Test RepeatedTest TestTemplate'),
  ...annotations('test', 'org/junit/jupiter/params', 'ParameterizedTest'),
  ...annotations('factory', 'org/junit/jupiter/api', 'TestFactory'),
  ...annotations('fixture', 'org/junit/jupiter/api', 'BeforeEach AfterEach BeforeAll AfterAll'),
  ...annotations('test', TESTNG, 'Test DataProvider Factory'),
  ...annotations('fixture', TESTNG, 'BeforeMethod BeforeClass BeforeGroups BeforeTest BeforeSuite'),
  ...annotations('fixture', TESTNG, 'AfterMethod AfterClass AfterGroups AfterTest AfterSuite'),
  ...annotations('feature', 'org/spockframework/runtime/model', 'FeatureMetadata'),
]);

/** The methods that have a role by their names, in the subclasses of a framework's class. */
const CONVENTIONS: readonly (readonly [base: string, names: RegExp, role: TestRole])[] = [
  ['junit/framework/TestCase', /^test/, 'test'],
  ['junit/framework/TestCase', /^(?:setUp|tearDown)$/, 'fixture'],
  ['spock/lang/Specification', /^(?:setup|cleanup)(?:Spec)?$/, 'fixture'],
];

const FRAMEWORK = /^(?:junit|spock|org\/(?:junit|testng|spockframework)|io\/kotest)\//;

function inherits(cls: JavaClass, base: string): boolean {
  return cls.superclass?.ancestry.some(({ name }) => name === base) === true;
}

function conventionalRole({ owner, name, descriptor }: Method): TestRole | undefined {
  if (descriptor !== '()V') return undefined;
  return CONVENTIONS.find(([base, names]) => names.test(name) && inherits(owner, base))?.[2];
}

/** TestNG's `@Test` on a class makes a test of each public method that returns nothing. */
function isTestByItsClass(method: Method): boolean {
  const { owner, name, descriptor } = method;
  if (!method.has(Flag.public) || method.isStatic || name === '<init>') return false;
  return (
    descriptor.endsWith(')V') &&
    owner.ancestry.some(
      ({ jdk, file }) => !jdk && file && hasAnnotation(file.attributes, `L${TESTNG}/Test;`),
    )
  );
}

export function testRoleOf(method: Method): TestRole | undefined {
  if (method.owner.jdk) return undefined;
  const types = annotationTypes(method.info, 'RuntimeVisibleAnnotations').map(classNameOf);
  const [annotated] = types.flatMap((type) => ROLES.get(type) ?? []);
  return annotated ?? conventionalRole(method) ?? (isTestByItsClass(method) ? 'test' : undefined);
}

/** TestNG judges an exception only after the method has thrown it. */
export function expectsException({ info }: Method): boolean {
  return annotationElements(info, `L${TESTNG}/Test;`)?.has('expectedExceptions') === true;
}

export function outermostClassName(name: string): string {
  return name.split('$')[0];
}

/** A test of Kotest is a suspending lambda inside its spec. */
function isKotestBlock({ owner, name }: Method): boolean {
  if (name !== 'invokeSuspend' || isFrameworkClass(owner)) return false;
  const outer = owner.loader.classes.get(outermostClassName(owner.name));
  return outer !== undefined && inherits(outer, 'io/kotest/core/spec/Spec');
}

/** Whether a framework calls it as a test, or to set one up. */
export function isTestBody(method: Method): boolean {
  return testRoleOf(method) !== undefined || isKotestBlock(method);
}

export function isFrameworkClass({ name }: JavaClass): boolean {
  return FRAMEWORK.test(name);
}
