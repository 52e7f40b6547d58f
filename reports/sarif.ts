/** SARIF 2.1.0, for code scanning. */
import { type Finding, formerIdOf, type StackFrame } from '../detectors/findings.js';
import { caveatsOf, failsAsUnchecked } from './gate/caveats.js';
import { anchorOf, type LabelledStack, locate, sentencesOf, stacksOf } from './locations.js';
import { printable, printableJson } from './printable.js';
import { inOrderOfHarm, isProbablyHarmless } from './ranking.js';
import { repeatCommand } from './repeat-command.js';
import { failsRun, type JudgedFinding, type RunReport } from './run-report.js';
import { packagePathOf, type SourceFinder } from './sources/source-finder.js';
import { isOwn, isOwnFrame } from './whose/own-code.js';
import { capitalized, frameText, KIND_NOUNS } from './wording/findings.js';
import { EMPTY_SCOPES, endingText, uncheckedPartLines } from './wording/runs.js';
import { uncheckedText } from './wording/tests.js';

const SCHEMA =
  'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

/** Deep recursion would pass GitHub's limit on the steps of a result. */
const MAX_FLOW_STEPS = 100;

const RULES: Readonly<Record<Finding['kind'], string>> = {
  'data-race':
    'Two threads accessed one variable, at least one of them wrote it, and nothing ordered the accesses.',
  deadlock:
    'Threads waited for each other in a cycle, or none that keeps the program alive could ever go on.',
  failure: 'In one schedule, an exception was not caught or a test failed.',
  'lock-order':
    'Threads take these locks in a cycle, so another schedule may deadlock. It is not proven.',
  'potential-race':
    'No lock guards both accesses, so another schedule may leave them unordered. It is not proven.',
  'object-race':
    'Two threads used one object with no lock in common. They may have used different fields.',
};

/** Brackets before a parenthesis would make a link. */
function message(text: string): object {
  return { text: printable(text).replace(/\[([^[\]]*)\]\(/g, '\\[$1\\](') };
}

/** GitHub refuses a whole file for one location without a path, so even an unknown place has one. */
function pathOf(frame: StackFrame | undefined): string {
  if (frame === undefined) return 'unknown';
  const classFile = `${frame.class.split('.').filter(Boolean).join('/')}.class`;
  return packagePathOf(frame) ?? classFile;
}

function location(frame: StackFrame | undefined, sources: SourceFinder): object {
  const repositoryPath = frame && sources.find(frame)?.repositoryPath;
  const file = repositoryPath ?? pathOf(frame);
  const uri = printable(file).split('/').map(encodeURIComponent).join('/');
  const name = frame && `${frame.class}.${frame.method}`;
  return {
    physicalLocation: {
      artifactLocation: { uri, ...(repositoryPath !== undefined && { uriBaseId: '%SRCROOT%' }) },
      region: { startLine: frame?.line || 1 },
    },
    ...(name && { logicalLocations: [{ fullyQualifiedName: name, kind: 'function' }] }),
  };
}

/**
 * GitHub shows these, and not `stacks`. One leads from the outermost call to the access, by the user's
 * frames and the innermost, since GitHub can show no other's source.
 */
function codeFlow(
  { label, stack }: LabelledStack,
  finding: Finding,
  sources: SourceFinder,
): object {
  const frames = stack.filter((frame, depth) => depth === 0 || isOwnFrame(frame, finding));
  const steps = frames.slice(0, MAX_FLOW_STEPS).map((frame, depth) => ({
    location: {
      ...location(frame, sources),
      message: message(depth === 0 ? label : frameText(frame)),
    },
  }));
  return { message: message(label), threadFlows: [{ locations: steps.reverse() }] };
}

function levelOf(judged: JudgedFinding, report: RunReport): string {
  if (failsRun(judged, report)) return 'error';
  return isProbablyHarmless(judged.finding) ? 'note' : 'warning';
}

/** A viewer compares two results by the latest version that both have (SARIF 3.27.16). */
function fingerprintsOf(finding: Finding): object {
  const formerId = formerIdOf(finding);
  if (formerId === undefined) return { 'racecheckId/v1': finding.id };
  return { 'racecheckId/v1': formerId, 'racecheckId/v2': finding.id };
}

function result(judged: JudgedFinding, report: RunReport, sources: SourceFinder): object {
  const { finding, standing } = judged;
  const stacks = stacksOf(finding);
  return {
    ruleId: finding.kind,
    ruleIndex: Object.keys(RULES).indexOf(finding.kind),
    level: levelOf(judged, report),
    message: message(sentencesOf(finding).join(' ')),
    locations: [location(locate(finding, sources).anchor, sources)],
    relatedLocations: stacks.map((each, index) => ({
      id: index + 1,
      ...location(anchorOf([each], finding, sources), sources),
      message: message(each.label),
    })),
    codeFlows: stacks
      .filter(({ stack }) => stack.length > 0)
      .map((each) => codeFlow(each, finding, sources)),
    stacks: stacks.map(({ label, stack }) => ({
      message: message(label),
      frames: stack.map((frame) => ({ location: location(frame, sources) })),
    })),
    partialFingerprints: fingerprintsOf(finding),
    fingerprints: fingerprintsOf(finding),
    ...(report.settings.baseline !== null && {
      baselineState: standing.status === 'new' ? 'new' : 'unchanged',
    }),
    properties: { own: isOwn(finding), pattern: finding.diagnosis?.pattern },
  };
}

function rule([id, description]: [string, string]): object {
  return {
    id,
    shortDescription: { text: capitalized(KIND_NOUNS[id as Finding['kind']]) },
    fullDescription: { text: description },
    help: { text: `${description} "racecheck show ID" prints the finding in full.` },
    properties: { tags: ['concurrency'] },
  };
}

function invocation(report: RunReport): object {
  const { ending, course } = report;
  const executionSuccessful = ending?.outcome === 'exited' || ending?.outcome === 'deadlock';
  const problem = ending?.outcome === 'error' ? ending.message : endingText(report);
  const emptiness = course?.emptyScope && EMPTY_SCOPES[course.emptyScope];
  // The other two reasons have notifications that say more.
  const caveats = caveatsOf(report).filter(
    ({ reason }) => reason !== 'empty-scope' && reason !== 'unchecked-part',
  );
  const level = failsAsUnchecked(report) ? 'error' : 'warning';
  const notifications = [
    ...(executionSuccessful ? [] : [{ level: 'error', message: message(problem) }]),
    ...(course?.uncheckedTests ?? []).map((each) => ({
      level: 'error',
      message: message(`Not checked: ${uncheckedText(each)}`),
    })),
    ...(emptiness ? [{ level, message: message(emptiness) }] : []),
    ...uncheckedPartLines(report).map((line) => ({ level, message: message(line) })),
    ...caveats.map((caveat) => ({ level, message: message(caveat.message) })),
  ];
  return {
    commandLine: repeatCommand(report),
    executionSuccessful,
    ...(notifications.length > 0 && { toolExecutionNotifications: notifications }),
  };
}

/** Suppressed findings are left out, since a viewer need not honour `suppressions`. */
export function renderSarif(report: RunReport, sources: SourceFinder): string {
  const shown = report.judged.filter(({ standing }) => standing.status !== 'suppressed');
  const driver = {
    name: 'racecheck',
    version: report.settings.racecheckVersion,
    rules: Object.entries(RULES).map(rule),
  };
  const run = {
    tool: { driver },
    invocations: [invocation(report)],
    results: inOrderOfHarm(shown).map((judged) => result(judged, report, sources)),
  };
  return printableJson(JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, null, 2));
}
