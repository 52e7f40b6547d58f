/** What the classes that are loaded say of a suite's tests. */
import { Flag } from '../../classfile/access-flags.js';
import { annotationElements } from '../../classfile/attributes.js';
import type { JavaClass } from '../../loading/java-class.js';
import { isFrameworkClass, testRoleOf } from '../../testing/test-methods.js';
import type { Vm } from '../../vm.js';

export const EXPLORE_ANNOTATION = 'Lracecheck/Explore;';

/** The elements of `@Explore`. Each is absent, or 0, where the search is to decide. */
export interface TestRequest {
  readonly schedules?: number;
  readonly seconds?: number;
}

export class TestCensus {
  private readonly declared = new WeakMap<JavaClass, number>();

  constructor(private readonly vm: Vm) {}

  /** Frameworks load the classes first and then run them, so this is about the size of the suite. */
  get testMethodCount(): number {
    const concrete = this.vm.classes.all.filter((cls) => !cls.jdk && !cls.has(Flag.abstract));
    return concrete
      .flatMap(({ ancestry }) => ancestry)
      .reduce((sum, cls) => sum + this.declaredBy(cls), 0);
  }

  /** Undefined unless the test's method or its class is marked for a search. */
  requestOf(test: string): TestRequest | undefined {
    const [className, methodName] = test.split('#');
    const classes = this.lineageOf(className);
    const methods = classes
      .flatMap(({ methods }) => methods)
      .filter(({ name }) => name === methodName);
    const owners = [
      ...methods.map(({ info }) => info),
      ...[...classes, ...this.enclosing(className)].flatMap(({ file }) => file?.attributes ?? []),
    ];
    const elements = owners
      .map((owner) => annotationElements(owner, EXPLORE_ANNOTATION))
      .find(Boolean);
    return elements && Object.fromEntries(elements);
  }

  /** The class and then its superclasses. */
  private lineageOf(className: string): JavaClass[] {
    const cls = this.vm.classes.all.findLast(
      (each) => !each.jdk && each.binaryName() === className,
    );
    return cls?.ancestry.filter(({ jdk }) => !jdk).reverse() ?? [];
  }

  /** The tests of a `@Nested` class are its outer class's too. */
  private enclosing(className: string): JavaClass[] {
    const outer = className.slice(0, Math.max(0, className.lastIndexOf('$')));
    return outer === '' ? [] : [...this.lineageOf(outer), ...this.enclosing(outer)];
  }

  private declaredBy(cls: JavaClass): number {
    if (cls.jdk || cls.hidden || isFrameworkClass(cls)) return 0;
    if (!this.declared.has(cls)) {
      const roles = cls.methods.map(testRoleOf);
      this.declared.set(cls, roles.filter((role) => role && role !== 'fixture').length);
    }
    return this.declared.get(cls) as number;
  }
}
