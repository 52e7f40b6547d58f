/** The code that runs tests, as data. The threads that it starts for itself are not the application's. */

/** By the start of a class's name. */
const HARNESS = [
  ...['org/junit/', 'junit/', 'org/testng/', 'org/spockframework/', 'io/kotest/'],
  ...['org/apache/maven/surefire/', 'org/gradle/', 'worker/org/gradle/', 'racecheck/runner/'],
];

export function isTestHarness(className: string): boolean {
  return HARNESS.some((start) => className.startsWith(start));
}
