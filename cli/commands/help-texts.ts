/** What each command's `--help` says after its options. */

export const RUN_HELP = `
Before the target, java's own options work too: -jar, -cp, -Dkey=value, -ea, -Xmx,
-Xss, -p, -m, --add-opens, --add-modules, --enable-preview, @argfile and more.
Everything after the target belongs to the program. Defaults come from racecheck.json.

Examples:
  racecheck run app.jar input.txt
  racecheck run --seed random -cp 'classes:lib/*' shop.Main
  racecheck run Main.java`;

export const TEST_HELP = `
The class path holds the tests, the code under test and JUnit 4, 5 or 6. With no
names, every test in its folders runs. java's options work as for run; -ea is on.
--jobs and --shard split the test classes, or with --explore the tests to search.

Examples:
  racecheck test -cp 'target/test-classes:target/classes:lib/*'
  racecheck test --jobs 4 --shard 1/2 -cp "$CP"
  racecheck test --html races.html -cp "$CP" shop.orders shop.CartTest#adds`;

export function buildHelp(command: string, tool: string): string {
  return `
Every other argument goes to ${tool}, and so does all that follows "--". The project's
wrapper is used if it has one. Defaults come from racecheck.json.

Examples:
  racecheck ${command} test
  racecheck ${command} --explore --budget 120 test
  racecheck ${command} --seed 7 --sarif races.sarif clean test`;
}

export const EXPLORE_HELP = `
Runs the program many times, each with another schedule, and stops at the first data
race, deadlock or uncaught exception. java's options work as for run; -ea is on.

Examples:
  racecheck explore app.jar
  racecheck explore --strategy exhaustive -cp classes shop.Main
  racecheck explore --schedules 100000 --shard 2/4 --jobs 8 app.jar`;

export const REPLAY_HELP = `
Examples:
  racecheck replay 9f2c41ab
  racecheck replay 9f2c41ab --export bug.json
  racecheck replay bug.json`;

export const ANALYZE_HELP = `
The trace is one that --trace recorded, or an STD file, which may be gzipped.

Examples:
  racecheck analyze run.trace
  racecheck analyze --detector predict,lock-usage --html report.html run.trace
  racecheck analyze --trace run.std run.trace`;

export function example(line: string): string {
  return `\nExample:\n  ${line}`;
}
