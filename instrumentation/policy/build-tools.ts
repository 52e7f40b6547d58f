/**
 * A build tool runs inside the tests' JVM, and replaces `System.out` with a stream of its own. As
 * with the JDK's, printing to it must order nothing, or any test that logs would hide its races.
 */
import { Role } from '../events/mode.js';

/** By the start of a class's name. The first that fits wins. */
const ROLES: readonly (readonly [string, Role])[] = [
  ['org/apache/maven/surefire/api/report/ConsoleOutputCapture', Role.Console],
  ['org/apache/maven/surefire/report/ConsoleOutputCapture', Role.Console],
  ['org/gradle/internal/io/LinePerThreadBufferingOutputStream', Role.Console],
  // racecheck's own runner hears of tests that run in parallel, and must not order them.
  ['racecheck/runner/Tally', Role.Housekeeping],
  ['racecheck/runner/Junit4Results', Role.Housekeeping],
  ['racecheck/runner/PlatformResults', Role.Housekeeping],
  ['racecheck/runner/TestNgResults', Role.Housekeeping],
  ['racecheck/runner/Reflect', Role.Transparent],
  // The rest orders as usual, except when those streams call it.
  ['org/apache/maven/surefire/', Role.Trusted],
  ['org/gradle/api/internal/tasks/testing/', Role.Trusted],
  ['org/gradle/internal/', Role.Trusted],
];

/** For a class that is not the JDK's. */
export function roleOfOtherClass(className: string): Role {
  return ROLES.find(([start]) => className.startsWith(start))?.[1] ?? Role.Application;
}

/** The part of Surefire or Gradle that runs in the tests' JVM. */
export function isBuildToolClass(className: string): boolean {
  return /^org\/(?:apache\/maven\/surefire|gradle\/(?:api\/|process\/)?internal)\//.test(className);
}
