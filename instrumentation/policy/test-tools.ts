/**
 * The policy on mocking libraries, coverage agents and test frameworks, as data. Their bookkeeping
 * is no part of the program under test: it is not reported, and must not hide a race by ordering the
 * threads that call it. `mode.ts` says what each role means.
 */
import { Role } from '../events/mode.js';

const MOCKITO_CONTAINER = 'org/mockito/internal/stubbing/InvocationContainerImpl';
const MOCKK_STUB = 'io/mockk/impl/stub/MockKStub';

/** By the start of `class.method`. The first that fits wins. */
const ROLES: readonly (readonly [Role, readonly string[]])[] = [
  // Generated subclasses of the JDK's classes, whose methods call the real ones.
  [Role.Application, ['org/mockito/codegen/']],
  [
    Role.Framework,
    [
      // A stubbing comes before the calls that it answers, and a capture before its reader.
      `${MOCKITO_CONTAINER}.addAnswer`,
      'org/mockito/internal/matchers/CapturingMatcher',
      `${MOCKK_STUB}.addAnswer`,
      'io/mockk/impl/stub/AnswerAnsweringOpportunity.provideAnswer',
      // A spy's real method works for the program again.
      'org/mockito/internal/util/reflection/InstrumentationMemberAccessor$Dispatcher',
      'org/mockito/internal/util/reflection/ReflectionMemberAccessor.invoke',
      'org/mockito/internal/creation/bytebuddy/MockMethodAdvice.tryInvoke',
      'org/mockito/internal/stubbing/defaultanswers/ForwardsInvocations',
      'io/mockk/proxy/jvm/advice/MethodCall.',
    ],
  ],
  [
    Role.Tool,
    [
      ...['org/mockito/', 'io/mockk/', 'org/junit/rules/'],
      ...['org/jacoco/agent/rt/', 'com/intellij/rt/coverage/'],
    ],
  ],
  [Role.ToolLibrary, ['net/bytebuddy/', 'org/objenesis/', 'kotlin/']],
  // Not the assertions, which read the program's data.
  [
    Role.Engine,
    [
      ...['org/junit/runner', 'org/junit/internal/runners/'],
      ...['org/junit/platform/', 'org/junit/jupiter/engine/', 'org/junit/vintage/'],
      ...['junit/framework/TestResult', 'org/testng/internal/'],
    ],
  ],
];

/** JaCoCo adds this method to each class, to fetch the array that its probes write. */
export const ADDED_BY_COVERAGE = '$jacocoInit';

/** Undefined for a method that is no tool's. */
export function roleOfToolMethod(className: string, methodName: string): Role | undefined {
  if (methodName === ADDED_BY_COVERAGE) return Role.Tool;
  const name = `${className}.${methodName}`;
  return ROLES.find(([, starts]) => starts.some((start) => name.startsWith(start)))?.[0];
}

/**
 * A test can wait for a call on a mock, as with `verify(mock, timeout(1000))`. So recording a call
 * releases, and reading the record acquires. One call on a mock learns nothing of another.
 */
export interface RecordUse {
  readonly use: 'adds' | 'reads';
  /** The receiver's field that holds the record. */
  readonly field: string;
}

const RECORD_USES: Readonly<Record<string, RecordUse | undefined>> = {
  [`${MOCKITO_CONTAINER}.setInvocationForPotentialStubbing`]: {
    use: 'adds',
    field: 'registeredInvocations',
  },
  [`${MOCKITO_CONTAINER}.getInvocations`]: { use: 'reads', field: 'registeredInvocations' },
  [`${MOCKK_STUB}.recordCall`]: { use: 'adds', field: 'recordedCalls' },
  [`${MOCKK_STUB}.allRecordedCalls`]: { use: 'reads', field: 'recordedCalls' },
};

export function recordUseOf(className: string, methodName: string): RecordUse | undefined {
  return RECORD_USES[`${className}.${methodName}`];
}
