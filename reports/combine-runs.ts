/** Makes one report of several runs: the JVMs of a build, or the shards of a search. */
import { type Finding, isProven } from '../detectors/findings.js';
import { mergeActivity, type Parts } from './merge-activity.js';
import { mergeSections } from './merge-sections.js';
import type { Counts, Course, Extent, JudgedFinding, Leftovers, RunReport } from './run-report.js';
import { isOwn } from './whose/own-code.js';

function union<T>(lists: readonly (readonly T[])[]): T[] {
  return [...new Set(lists.flat())];
}

/** One that can fail the build stands for one that cannot. */
function weight({ finding, standing }: JudgedFinding): number {
  const isNew = standing.status === 'new';
  return 4 * Number(isNew) + 2 * Number(isProven(finding)) + Number(isOwn(finding));
}

function mergeSightings(sightings: readonly JudgedFinding[]): JudgedFinding {
  const leading = sightings.reduce((best, each) => (weight(each) > weight(best) ? each : best));
  const findings = sightings.map(({ finding }) => finding);
  const tests = union(findings.map((each) => each.tests ?? []));
  const count = findings.reduce((sum, each) => sum + ('count' in each ? each.count : 0), 0);
  const finding: Finding = {
    ...leading.finding,
    ...('count' in leading.finding && { count }),
    ...(tests.length > 0 && { tests }),
  };
  return { ...leading, finding };
}

function mergeFindings(runs: readonly RunReport[]): JudgedFinding[] {
  const byId = new Map<string, JudgedFinding[]>();
  for (const judged of runs.flatMap((run) => run.judged)) {
    byId.set(judged.finding.id, [...(byId.get(judged.finding.id) ?? []), judged]);
  }
  return [...byId.values()].map(mergeSightings);
}

/** A build, or a search of several jobs, was checked to its end only if each part was. */
export function worstOf<Run extends Pick<RunReport, 'ending'>>(runs: readonly Run[]): Run {
  return (
    runs.find(({ ending }) => ending?.outcome === 'error') ??
    runs.find(({ ending }) => ending?.outcome !== 'exited') ??
    runs.find(({ ending }) => ending?.outcome === 'exited' && ending.exitCode !== 0) ??
    runs[0]
  );
}

/** What one module does not find, another may. */
function commonLeftovers(runs: readonly RunReport[]): Leftovers {
  const all = runs.map(({ leftovers }) => leftovers);
  return {
    fixed: all[0].fixed.filter(({ id }) => {
      return all.every(({ fixed }) => fixed.some((each) => each.id === id));
    }),
    unusedSuppressions: all[0].unusedSuppressions.filter(({ rule }) => {
      return all.every(({ unusedSuppressions }) =>
        unusedSuppressions.some((each) => each.rule === rule),
      );
    }),
  };
}

function totalCounts(runs: readonly RunReport[]): Counts | undefined {
  const counts = runs.flatMap((run) => run.counts ?? []);
  if (counts.length === 0) return undefined;
  return counts.reduce((a, b) => ({
    accesses: a.accesses + b.accesses,
    checks: a.checks + b.checks,
  }));
}

function totalSearch(runs: readonly RunReport[]): Pick<Course, 'search'> {
  const searches = runs.flatMap(({ course }) => course?.search ?? []);
  if (searches.length === 0) return {};
  const schedules = searches.reduce((sum, each) => sum + each.schedules, 0);
  const strategy = union(searches.map((each) => [each.strategy])).join(', ');
  const coverages = union(searches.map((each) => [each.coverage]));
  const coverage = coverages.length > 1 ? 'sample' : coverages[0];
  const ofTests = searches.some(({ tests }) => tests) && {
    tests: searches.flatMap(({ tests }) => tests ?? []),
    testsRunOnce: searches.reduce((sum, each) => sum + (each.testsRunOnce ?? 0), 0),
  };
  return { search: { strategy, schedules, coverage, ...ofTests } };
}

/** One module of a build may well have no included class, so only an empty scope in all of them counts. */
export function commonCourse(courses: readonly (Course | undefined)[], parts: Parts): Course {
  const emptyScope = courses.every((each) => each?.emptyScope) ? courses[0]?.emptyScope : undefined;
  const uncheckedTests = courses.flatMap((each) => each?.uncheckedTests ?? []);
  const stoppedIn = courses.find((each) => each?.stoppedIn)?.stoppedIn;
  return {
    ...(uncheckedTests.length > 0 && { uncheckedTests }),
    ...(stoppedIn && { stoppedIn }),
    ...mergeSections(courses.map((each) => each?.sections)),
    ...mergeActivity(
      courses.map((each) => each?.activity),
      parts,
    ),
    ...(emptyScope && { emptyScope }),
    ...(courses.some((each) => each?.isPartial) && { isPartial: true }),
  };
}

function totalReach(runs: readonly RunReport[]): Pick<Course, 'uncheckedParts' | 'extent'> {
  const uncheckedParts = union(runs.map(({ course }) => course?.uncheckedParts ?? []));
  const extents = runs.map(({ course }) => course?.extent);
  const total = (key: keyof Extent): number =>
    extents.reduce((sum, each) => sum + (each?.[key] ?? 0), 0);
  const countsTests = extents.every((each) => each?.tests !== undefined);
  const extent = {
    jvms: total('jvms') + extents.filter((each) => each === undefined).length,
    ...(countsTests && { tests: total('tests'), failedTests: total('failedTests') }),
  };
  return {
    ...(uncheckedParts.length > 0 && { uncheckedParts }),
    ...(extents.some(Boolean) && { extent }),
  };
}

/** `runs` is not empty, and has the earliest first. The report takes the number of the latest leader. */
export function combinedReport(runs: readonly RunReport[]): RunReport {
  const leaders = runs.filter(({ settings }) => settings.build?.memberOf === undefined);
  // A build's own run is stored last, so it is missing while the build goes on or if it was killed.
  const named = leaders.length > 0 ? leaders : runs;
  const jvms = runs.filter(({ settings }) => !settings.build?.isTool && !settings.build?.leadsJobs);
  const testShard = union(
    named.map(({ settings }) => (settings.testShard ? [settings.testShard] : [])),
  ).join(', ');
  const areShards = jvms.every(({ course }) => course?.search?.shard !== undefined);
  return {
    number: named.at(-1)?.number,
    startedAt: named[0].startedAt,
    settings: {
      ...named[0].settings,
      target: union(named.map(({ settings }) => [settings.target])).join(', '),
      ...(testShard && { testShard }),
      classPath: union(runs.map(({ settings }) => settings.classPath)),
      sourcePath: union(runs.map(({ settings }) => settings.sourcePath)),
    },
    judged: mergeFindings(runs),
    leftovers: commonLeftovers(runs),
    ending: leaders.length > 0 ? worstOf(leaders).ending : undefined,
    counts: totalCounts(runs),
    course: {
      ...totalSearch(runs),
      ...commonCourse(
        jvms.map(({ course }) => course),
        areShards ? 'schedules' : 'programs',
      ),
      ...totalReach(leaders),
    },
  };
}
