/** JUnit XML: a test case for the run itself, and one for each finding. */
import { Chalk } from 'chalk';
import { failsAsUnchecked } from './gate/caveats.js';
import { locate } from './locations.js';
import { type Markup, markup, multiline } from './markup.js';
import { inOrderOfHarm } from './ranking.js';
import { repeatCommand } from './repeat-command.js';
import { failsRun, type JudgedFinding, type RunReport, type UncheckedTest } from './run-report.js';
import type { SourceFinder } from './sources/source-finder.js';
import { renderFindingInFull } from './text/report.js';
import { KIND_NOUNS, standingText, titleOf } from './wording/findings.js';
import { caveatLines } from './wording/passes.js';
import { EMPTY_SCOPES, endingText } from './wording/runs.js';

interface TestCase {
  readonly result: 'passed' | 'failure' | 'error' | 'skipped';
  readonly element: Markup;
}

function skipReason({ finding, standing }: JudgedFinding, { settings }: RunReport): string {
  if (standing.status !== 'new') return standingText(standing);
  return settings.failOn.includes(finding.kind)
    ? '--gate own leaves out findings in libraries'
    : `--fail-on leaves out ${finding.kind}`;
}

/** Its name stays the same from run to run, so that a CI server can follow it. */
function findingCase(judged: JudgedFinding, report: RunReport, sources: SourceFinder): TestCase {
  const { finding } = judged;
  const fails = failsRun(judged, report);
  const subject = 'variable' in finding ? finding.variable : KIND_NOUNS[finding.kind];
  const { file } = locate(finding, sources);
  const text = renderFindingInFull(finding, new Chalk({ level: 0 }));
  const body = multiline(`${text}\nTo repeat: ${repeatCommand(report, finding)}`);
  const verdict = fails
    ? markup`<failure type="${finding.kind}" message="${titleOf(finding)}">${body}</failure>`
    : markup`<skipped message="${skipReason(judged, report)}"/><system-out>${body}</system-out>`;
  const element = markup`<testcase classname="racecheck.${finding.kind}" name="${subject} [${finding.id}]"${file && markup` file="${file}"`} time="0">
    ${verdict}
    </testcase>\n`;
  return { result: fails ? 'failure' : 'skipped', element };
}

/** Or else it was ended by a finding, which has a failing case of its own. */
function endedWell(report: RunReport): boolean {
  const { ending, judged } = report;
  if (ending?.outcome === 'exited') return ending.exitCode === 0;
  const byFinding = ending?.outcome === 'deadlock' || ending?.outcome === 'halted';
  return byFinding && judged.some((each) => failsRun(each, report));
}

/** A run that was cut short, or that checked nothing, must not look like a green suite. */
function runVerdict(report: RunReport): [TestCase['result'], Markup | false] {
  const { ending, course } = report;
  if (!endedWell(report)) {
    const details = ending?.outcome === 'error' ? [ending.message, ...ending.details] : [];
    const body = multiline(details.join('\n'));
    return ['error', markup`<error message="${endingText(report)}">${body}</error>`];
  }
  if (failsAsUnchecked(report))
    return ['failure', markup`<failure message="${caveatLines(report).join(' ')}"/>`];
  if (course?.emptyScope === undefined) return ['passed', false];
  return ['skipped', markup`<skipped message="${EMPTY_SCOPES[course.emptyScope]}"/>`];
}

function runCase(report: RunReport): TestCase {
  const [result, verdict] = runVerdict(report);
  const element = markup`<testcase classname="racecheck" name="run ${report.settings.target}" time="0">${verdict}</testcase>\n`;
  return { result, element };
}

function uncheckedCase({ test, reason, details }: UncheckedTest): TestCase {
  const error = markup`<error message="${reason}">${multiline(details.join('\n'))}</error>`;
  const element = markup`<testcase classname="racecheck.not-checked" name="${test}" time="0">${error}</testcase>\n`;
  return { result: 'error', element };
}

function uncheckedPartCase(part: string): TestCase {
  const element = markup`<testcase classname="racecheck.not-checked" name="${part}" time="0"><skipped message="not checked"/></testcase>\n`;
  return { result: 'skipped', element };
}

export function renderJunit(report: RunReport, sources: SourceFinder): string {
  const findings = inOrderOfHarm(report.judged).map((each) => findingCase(each, report, sources));
  const unchecked = (report.course?.uncheckedTests ?? []).map(uncheckedCase);
  const parts = (report.course?.uncheckedParts ?? []).map(uncheckedPartCase);
  const cases = [runCase(report), ...findings, ...unchecked, ...parts];
  const count = (wanted: TestCase['result']): number =>
    cases.filter(({ result }) => result === wanted).length;
  const totals = markup`tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <testsuites name="racecheck" ${totals}>
    <testsuite name="racecheck ${report.settings.target}" ${totals} skipped="${count('skipped')}" time="0">
    ${cases.map(({ element }) => element)}</testsuite>
    </testsuites>\n`.source;
}
