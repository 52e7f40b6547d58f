/** The code that runs tests, as data. The threads that it starts for itself are not the application's. */

/** By the start of a class's name. */
const HARNESS = [
  ...['org/junit/', 'junit/', 'org/testng/', 'org/spockframework/', 'io/kotest/'],
  ...['org/apache/maven/surefire/', 'org/gradle/', 'worker/org/gradle/', 'racecheck/runner/'],
];

/** The thread that these start only interrupts tests that take too long. It runs none of their code. */
const TIMEKEEPERS = ['TimeoutInvocation', 'SameThreadTimeoutInvocation'].map(
  (name) => `org/junit/jupiter/engine/extension/${name}`,
);

export function startsTimekeeper(className: string): boolean {
  return TIMEKEEPERS.includes(className);
}

export function isTestHarness(className: string): boolean {
  return HARNESS.some((start) => className.startsWith(start));
}
