/**
 * Loading constraints (JVMS 5.3.4). Where code of two loaders shares a field or a method, each class
 * in its descriptor must be the same class to both. No class is loaded to find out: the constraint is
 * kept, and checked whenever one of the loaders comes to know the name.
 */
import { Flag } from '../classfile/access-flags.js';
import { dotted } from '../classfile/descriptors.js';
import { textOf } from '../heap/strings.js';
import { JavaError } from '../java-error.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Loader } from '../loading/loader.js';
import type { Method } from '../loading/method.js';

function violation(detail: string): JavaError {
  return new JavaError('java/lang/LinkageError', `loader constraint violation${detail}`);
}

function describeLoader({ object }: Loader): string {
  if (object === null) return "'bootstrap'";
  return object.$nameAndId === null ? object.cls.binaryName() : textOf(object.$nameAndId);
}

/** Only the JDK can define a class of a `java` package, so no two loaders can disagree on one. */
function isReserved(className: string): boolean {
  return className.startsWith('java/');
}

/** A quick test, which most descriptors of the JDK's methods fail. */
const UNRESERVED = /(?:^|[(;)])[[BCDFIJSZ]*L(?!java\/)/;

function classNamesIn(descriptor: string): string[] {
  if (!UNRESERVED.test(descriptor)) return [];
  const names = [...descriptor.matchAll(/L([^;]+);/g)].map(([, name]) => name);
  return names.filter((name) => !isReserved(name));
}

function classesKnownTo(loaders: Iterable<Loader>, name: string): JavaClass[] {
  return [...new Set([...loaders].flatMap(({ classes }) => classes.get(name) ?? []))];
}

/** Returns false, and changes nothing, if the loaders or their partners disagree already. */
function constrain(name: string, first: Loader, second: Loader): boolean {
  if (first.constraints.get(name)?.has(second)) return true;
  const partners = new Set(
    [first, second].flatMap((loader) => [...(loader.constraints.get(name) ?? [loader])]),
  );
  if (classesKnownTo(partners, name).length > 1) return false;
  for (const loader of partners) loader.constraints.set(name, partners);
  return true;
}

/** `occasion` is asked only for the message. */
function requireAgreement(user: JavaClass, member: Field | Method, occasion: () => string): void {
  const { owner, descriptor } = member;
  if (user.loader === owner.loader) return;
  const name = classNamesIn(descriptor).find((each) => !constrain(each, user.loader, owner.loader));
  if (name === undefined) return;
  const [one, other] = [user, owner].map(
    (cls) => `the class loader ${describeLoader(cls.loader)} of ${cls.binaryName()}`,
  );
  throw violation(
    `${occasion()} ${one} and ${other} have different Class objects for the type ${dotted(name)} used in the signature`,
  );
}

/** For a resolved field or method (JVMS 5.4.3.2 to 5.4.3.4). */
export function constrainUse(from: JavaClass, member: Field | Method): void {
  if (from.jdk) return;
  requireAgreement(from, member, () => {
    const what = 'kind' in member ? `field "${member.name}"` : `method ${member.describe()}`;
    return `: when resolving ${what}`;
  });
}

/** For the methods that a class overrides or implements (JVMS 5.4.2). */
export function constrainOverrides(cls: JavaClass): void {
  if (cls.jdk || cls.isInterface) return;
  const supertypes = [...cls.ancestry, ...cls.allInterfaces()].filter(
    ({ name }) => !isReserved(name),
  );
  if (supertypes.every(({ loader }) => loader === cls.loader)) return;
  for (const method of supertypes.flatMap(({ methods }) => methods)) {
    if (!isOverridableElsewhere(method)) continue;
    const selected = cls.inheritedMethod(method.name, method.descriptor);
    if (selected === undefined || !isOverridableElsewhere(selected)) continue;
    const occasion = (): string =>
      ` for class ${cls.binaryName()}: when selecting overriding method ${selected.describe()}`;
    requireAgreement(selected.owner, method, occasion);
  }
}

/** A class of another loader is in another run-time package. */
function isOverridableElsewhere(method: Method): boolean {
  return method.has(Flag.public | Flag.protected) && !method.isStatic && method.name !== '<init>';
}

/** Before a loader is recorded as knowing a class by its name. */
export function checkConstraints(loader: Loader, cls: JavaClass): void {
  const partners = loader.constraints.get(cls.name);
  const [known] = partners === undefined ? [] : classesKnownTo(partners, cls.name);
  if (known === undefined || known === cls) return;
  throw violation(
    `: loader ${describeLoader(loader)} wants to load class ${cls.binaryName()}. ` +
      `A different class with the same name was previously loaded by ${describeLoader(known.loader)}.`,
  );
}
