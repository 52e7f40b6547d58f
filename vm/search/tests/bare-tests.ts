/**
 * What JUnit Jupiter does after a test's method costs more than a small test does. Where none of the
 * program's code runs in that, a test has passed once its method has returned.
 */
import { isTestHarness } from '../../../instrumentation/policy/test-harness.js';
import { annotationTypes } from '../../classfile/attributes.js';
import { HeapObject } from '../../heap/heap-object.js';
import type { JavaClass } from '../../loading/java-class.js';
import { outermostClassName } from '../../testing/test-methods.js';
import type { TestScope } from '../../testing/test-scope.js';

const API = 'org/junit/jupiter/api';
const PLAIN_TESTS =
  /^org\/junit\/jupiter\/engine\/descriptor\/Test(Method|TemplateInvocation)TestDescriptor$/;
const AFTERWARDS = [`L${API}/AfterEach;`, `L${API}/AutoClose;`];
const EXTENSION = `${API}/extension/Extension`;

function supertypesOf(cls: JavaClass): JavaClass[] {
  const direct = [cls.superclass ?? [], cls.interfaces].flat().filter(({ jdk }) => !jdk);
  return [cls, ...direct.flatMap(supertypesOf)];
}

function isOwnExtension(cls: JavaClass): boolean {
  return !isTestHarness(cls.name) && supertypesOf(cls).some(({ name }) => name === EXTENSION);
}

/** An annotation of the program's own may stand for one of Jupiter's. */
function mayRunAfterwards(type: string): boolean {
  return AFTERWARDS.includes(type) || !/^L(org\/junit|java|kotlin|racecheck)\//.test(type);
}

function hasTearDown(cls: JavaClass): boolean {
  return [...cls.methods, ...cls.declaredFields].some(({ info }) =>
    annotationTypes(info, 'RuntimeVisibleAnnotations').some(mayRunAfterwards),
  );
}

export function passesOnReturn({ key, className, thread }: TestScope): boolean {
  if (!(key instanceof HeapObject && PLAIN_TESTS.test(key.cls.name))) return false;
  const classes = thread.vm.classes.all.filter(({ jdk }) => !jdk);
  // A nested test has the fixtures of the classes around it.
  const outermost = outermostClassName(className);
  const around = classes.filter((cls) => outermostClassName(cls.binaryName()) === outermost);
  return !around.flatMap(supertypesOf).some(hasTearDown) && !classes.some(isOwnExtension);
}
