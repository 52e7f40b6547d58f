/**
 * The methods by which the frameworks tell their listeners that a test begins and ends. Every
 * runner and build tool goes through them. Their arguments are read field by field, since a call
 * into the program would change its schedule.
 */
import type { HeapObject } from '../heap/heap-object.js';
import { textOf } from '../heap/strings.js';
import type { Reference } from '../heap/values.js';
import type { Method } from '../loading/method.js';

interface TestName {
  /** Undefined for what is neither a test nor a class, such as an engine. */
  readonly name: string | undefined;
  /** A title belongs to one test, where a method's name may be that of many invocations. */
  readonly isTitle?: true;
}

interface Outcome {
  readonly exception?: Reference;
  /** What `racecheck test` calls the test in the id of its failure. */
  readonly stableName?: string;
}

export type FrameworkEvent =
  | ({ readonly kind: 'begin'; key: unknown } & TestName)
  | ({ readonly kind: 'failure'; key: unknown } & Outcome)
  /** The name is for an engine that describes a test by a new object at its end. */
  | ({ readonly kind: 'end'; key: unknown; name?: string } & Outcome);

/** Takes a method's arguments after its receiver. */
export type EventReader = (first: HeapObject, second: Reference) => FrameworkEvent;

/** Null where a version of the framework has no such field. */
function follow(object: Reference, ...fields: string[]): Reference {
  return fields.reduce((each, field) => (each?.[`$${field}`] ?? null) as Reference, object);
}

function textAt(object: Reference, ...fields: string[]): string | undefined {
  const value = follow(object, ...fields);
  return value?.cls.name === 'java/lang/String' ? textOf(value) : undefined;
}

/** A `Description` is `method[parameters](Class)`, or `Class`, or a suite's free title. */
function junit4Name(displayName: string | undefined): string | undefined {
  const test = /^([^]*?)(?:\[[^]*\])?\(([^()]*)\)$/.exec(displayName ?? '');
  if (test !== null) return `${test[2]}#${test[1]}`;
  return /^[\p{L}\d_$.]+$/u.test(displayName ?? '') ? displayName : undefined;
}

/** Equal descriptions need not be one object. */
function junit4Key(description: Reference): string | undefined {
  return textAt(description, 'fDisplayName');
}

const junit4Begin: EventReader = (description) => {
  const key = junit4Key(description);
  return { kind: 'begin', key, name: junit4Name(key) };
};
const junit4End: EventReader = (description) => ({ kind: 'end', key: junit4Key(description) });

const JUNIT4: Readonly<Record<string, EventReader>> = {
  fireTestSuiteStarted: junit4Begin,
  fireTestStarted: junit4Begin,
  fireTestFailure(failure) {
    const key = junit4Key(follow(failure, 'fDescription'));
    return {
      kind: 'failure',
      key,
      stableName: key,
      exception: follow(failure, 'fThrownException'),
    };
  },
  fireTestFinished: junit4End,
  fireTestSuiteFinished: junit4End,
};

/** Nested tests are joined as Kotest joins them. */
function titled(outer: string, title: string | undefined): string {
  return `${outer}${outer.includes('#') ? ' -- ' : '#'}${title}`;
}

/** A test that is no method, as in Kotest or in a file of scenarios, goes by its title. */
function platformTest(descriptor: HeapObject): TestName {
  const className = textAt(descriptor, 'source', 'className');
  const methodName = textAt(descriptor, 'source', 'methodName');
  if (methodName !== undefined) return { name: `${className}#${methodName}` };
  const parent = follow(descriptor, 'parent');
  const outer = parent === null ? { name: undefined } : platformTest(parent);
  if (className !== undefined && className !== outer.name?.split('#')[0])
    return { name: className };
  const title = textAt(descriptor, 'displayName');
  if (outer.name === undefined) return { name: parent === null ? undefined : title };
  // A dynamic test goes by the name of its factory.
  if (outer.name.includes('#') && !outer.isTitle) return outer;
  return { name: titled(outer.name, title), isTitle: true };
}

/** As `stableNameOf` in the runner's `PlatformResults`. */
function platformStableName(descriptor: HeapObject): string | undefined {
  const title = textAt(descriptor, 'displayName');
  const method = textAt(descriptor, 'source', 'methodName');
  if (method === undefined) return title;
  const label = title?.startsWith(`${method}(`) ? '' : ` ${title}`;
  return `${textAt(descriptor, 'source', 'className')}#${method}${label}`;
}

const PLATFORM: Readonly<Record<string, EventReader>> = {
  executionStarted: (test) => ({ kind: 'begin', key: test, ...platformTest(test) }),
  executionFinished(test, result) {
    const event = { kind: 'end', key: test, name: platformTest(test).name } as const;
    if (textAt(result, 'status', 'name') !== 'FAILED') return event;
    return {
      ...event,
      exception: follow(result, 'throwable'),
      stableName: platformStableName(test),
    };
  },
};

function kotestName(test: HeapObject): string {
  const parent = follow(test, 'parent');
  const title = textAt(test, 'name', 'testName') ?? textAt(test, 'name', 'name');
  const spec = follow(test, 'spec') as HeapObject;
  return titled(parent === null ? spec.cls.binaryName() : kotestName(parent), title);
}

/** Kotest may tell the JUnit Platform of a test only once it knows that it has no nested tests. */
const KOTEST: Readonly<Record<string, EventReader>> = {
  testStarted: (test) => {
    const key = follow(test, 'descriptor');
    return { kind: 'begin', key, name: kotestName(test) };
  },
  testFinished: (test, result) => ({
    kind: 'end',
    key: follow(test, 'descriptor'),
    exception: follow(result, 'cause'),
  }),
};

function readersFor({ owner, descriptor }: Method): typeof JUNIT4 | undefined {
  if (owner.name === 'org/junit/runner/notification/RunNotifier') return JUNIT4;
  // Any class may be an engine's listener, and one passes its events on to the next.
  if (descriptor.startsWith('(Lorg/junit/platform/engine/TestDescriptor;')) return PLATFORM;
  const isKotests = owner.name.startsWith('io/kotest/engine/test/');
  return isKotests && descriptor.startsWith('(Lio/kotest/core/test/TestCase;') ? KOTEST : undefined;
}

export function eventReaderOf(method: Method): EventReader | undefined {
  const readers = method.isStatic ? undefined : readersFor(method);
  return readers && Object.hasOwn(readers, method.name) ? readers[method.name] : undefined;
}
