/** Knows a test framework's methods by their declarations, so that any runner may call them. */
import { annotationTypes } from '../classfile/attributes.js';
import { classNameOf } from '../classfile/descriptors.js';
import type { Method } from '../loading/method.js';

/** A factory returns its tests, which run after it has ended. */
export type TestRole = 'test' | 'factory';

function annotations(packageName: string, names: string): string[] {
  return names.split(' ').map((name) => `${packageName}/${name}`);
}

const FACTORY = 'org/junit/jupiter/api/TestFactory';
/** With the methods that set a test up and tear it down, in which races show as well. */
const TESTS = new Set([
  ...annotations('org/junit', 'Test Before After BeforeClass AfterClass'),
  ...annotations('org/junit/experimental/theories', 'Theory'),
  ...annotations('org/junit/jupiter/api', 'Test RepeatedTest TestTemplate'),
  ...annotations('org/junit/jupiter/api', 'BeforeEach AfterEach BeforeAll AfterAll'),
  ...annotations('org/junit/jupiter/params', 'ParameterizedTest'),
]);

function isJunit3Test({ owner, name, descriptor }: Method): boolean {
  return (
    descriptor === '()V' &&
    /^(?:test|setUp$|tearDown$)/.test(name) &&
    owner.superclass?.ancestry.some((cls) => cls.name === 'junit/framework/TestCase') === true
  );
}

export function testRoleOf(method: Method): TestRole | undefined {
  if (method.owner.jdk) return undefined;
  const types = annotationTypes(method.info, 'RuntimeVisibleAnnotations').map(classNameOf);
  if (types.includes(FACTORY)) return 'factory';
  return types.some((type) => TESTS.has(type)) || isJunit3Test(method) ? 'test' : undefined;
}
