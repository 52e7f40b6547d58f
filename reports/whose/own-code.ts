/** Tells the user's own classes from libraries and test frameworks. */
import path from 'node:path';
import type { Finding, Stack, StackFrame } from '../../detectors/findings.js';
import { matches } from '../gate/suppressions.js';
import { blamedPlace, frameText } from '../wording/findings.js';

/** Plain data, so that it can be stored and sent to another thread. */
export interface OwnCode {
  /** Those of `--own`. Where there are any, they alone decide. */
  readonly patterns: readonly string[];
  /** The real path of the jar that holds the main class. */
  readonly mainJar?: string;
}

export type CodeOrigin = Pick<StackFrame, 'class' | 'jar'>;

/** These may be packed into the main jar, or be loaded with no jar to their name. */
const TEST_TOOL = new RegExp(
  `^(?:${[
    ...['junit', 'org.junit', 'org.testng', 'org.spockframework', 'io.kotest', 'racecheck.runner'],
    ...['org.mockito', 'io.mockk', 'org.jacoco', 'org.apache.maven.surefire', 'org.gradle'],
  ].join('|')})\\.`,
);

/** A framework's proxy has the name and the code source of the class that it stands for. */
const GENERATED = /\$\$\w*(?:CGLIB|Guice)|\$(?:Proxy\d|MockitoMock|ByteBuddy|HibernateProxy)/;

/** Where Maven and Gradle put a module's jar, and where Spring Boot and a war keep its classes. */
const BUILT_HERE = /\/(?:target|build\/libs)\/[^/]+\.jar$|\/(?:BOOT|WEB)-INF\/classes$/;

export function stacksIn(finding: Finding): Stack[] {
  if (finding.kind === 'failure')
    return [finding.stack, finding.startedAt, ...finding.causes.map(({ stack }) => stack)];
  if ('threads' in finding) return finding.threads.flatMap((each) => [each.stack, each.startedAt]);
  const accesses = [finding.accesses, ...finding.furtherAccesses].flat();
  return [...accesses.flatMap((each) => [each.stack, each.startedAt]), finding.allocatedAt ?? []];
}

/** As for `--include`, a pattern also covers what is nested in its matches. */
function covers(pattern: string, className: string): boolean {
  return ['$', '.', '$*'].some((ending) => matches(`^${pattern}${ending}`, className));
}

function packageOf(className: string): string {
  return className.slice(0, Math.max(0, className.lastIndexOf('.')));
}

/** The jars that hold a thread's `main`, a test that showed the finding, or that test's package. */
function jarsUnderTest(finding: Finding): (string | undefined)[] {
  const stacks = stacksIn(finding);
  const tests = (finding.tests ?? []).map((test) => test.split('#')[0]);
  const packages = tests.map(packageOf).filter((name) => name !== '');
  const isTested = ({ class: name }: StackFrame): boolean =>
    tests.includes(name) || packages.includes(packageOf(name));
  const mains = stacks.flatMap((stack) => stack.slice(-1)).filter((top) => top.method === 'main');
  return [...mains, ...stacks.flat().filter(isTested)].map(({ jar }) => jar);
}

/** Whether a class that a finding names, and that is not the JDK's, is the user's. */
export function ownCodeTest(code: OwnCode, finding: Finding): (origin: CodeOrigin) => boolean {
  const ownJars = new Set([code.mainJar, ...jarsUnderTest(finding)]);
  return ({ class: name, jar }) => {
    if (GENERATED.test(name)) return false;
    if (code.patterns.length > 0) return code.patterns.some((pattern) => covers(pattern, name));
    if (TEST_TOOL.test(name)) return false;
    return jar === undefined || ownJars.has(jar) || BUILT_HERE.test(jar);
  };
}

/** Of a finding that has been attributed. In one that has not, all but the JDK's frames count. */
export function isOwnFrame(frame: StackFrame, { ownClasses }: Finding): boolean {
  return !frame.jdk && (ownClasses?.includes(frame.class) ?? true);
}

export function isOwn({ own }: Finding): boolean {
  return own !== false;
}

/** The name under which a frame that is not the user's is grouped: its jar, or else its package. */
export function libraryOf(frame: StackFrame): string {
  if (frame.jdk) return 'the JDK';
  return frame.jar ? path.basename(frame.jar) : packageOf(frame.class) || frame.class;
}

/** The stack from the user's innermost frame on, where the finding is theirs and they have one. */
export function fromOwnFrame(stack: Stack, finding: Finding): Stack {
  const depth = isOwn(finding) ? stack.findIndex((frame) => isOwnFrame(frame, finding)) : -1;
  return stack.slice(Math.max(0, depth));
}

/** Where the user's finding lies inside a library, their own line and the method that it called. */
export function placeOf(stack: Stack, finding: Finding): string {
  const above = stack.slice(0, stack.length - fromOwnFrame(stack, finding).length);
  if (above.every(({ jdk }) => jdk)) return blamedPlace(stack);
  const called = above[above.length - 1];
  return `${frameText(stack[above.length])}, inside ${called.class}.${called.method}`;
}
