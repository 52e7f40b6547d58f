/**
 * Decides whose finding it is. A race is the user's if their code makes one of the accesses, if the
 * variable is theirs, or if they have shared a library's object that is not made for sharing.
 */
import type {
  DataRace,
  Deadlock,
  Finding,
  Pattern,
  RacingAccess,
  Stack,
  StackFrame,
} from '../../detectors/findings.js';
import type { RunReport } from '../run-report.js';
import { blamedFrame } from '../wording/findings.js';
import { type CodeOrigin, isOwnFrame, type OwnCode, ownCodeTest, stacksIn } from './own-code.js';

type OwnTest = (origin: CodeOrigin) => boolean;

/** Only a class that expects several threads has such a cache. */
const CACHES: readonly (Pattern | undefined)[] = [
  'harmless-lazy-initialization',
  'cache-built-in-place',
  'double-checked-locking',
];

export function classOf(qualifiedName: string): string {
  return qualifiedName.replace(/\.[^.]*$/, '');
}

function isBlamedOnUser(stack: Stack, finding: Finding): boolean {
  const frame = blamedFrame(stack);
  return frame !== undefined && isOwnFrame(frame, finding);
}

/**
 * The library's frames between the user's call and the access, innermost first. Undefined if the
 * user did not make the call. A task such as `parser::parse` has no frame of theirs, only a thread.
 */
export function libraryCall(access: RacingAccess, race: DataRace): StackFrame[] | undefined {
  const frames = access.stack.filter(({ jdk }) => !jdk);
  const caller = frames.findIndex((frame) => isOwnFrame(frame, race));
  if (caller >= 0) return frames.slice(0, caller);
  return isBlamedOnUser(access.startedAt, race) ? frames : undefined;
}

/** Whether the user's code makes an access, or allocated the array or JDK object that they are on. */
export function isInOwnCode(race: DataRace): boolean {
  const accesses = [race.accesses, ...race.furtherAccesses].flat();
  const stacks = [...accesses.map(({ stack }) => stack), race.allocatedAt ?? []];
  return stacks.some((stack) => isBlamedOnUser(stack, race));
}

/** As when two libraries reach a field of the user's by reflection. */
function isOnOwnField({ variable, allocatedAt, surroundings }: DataRace, isOwn: OwnTest): boolean {
  if (allocatedAt !== undefined || surroundings === undefined) return false;
  return isOwn({ class: classOf(variable), jar: surroundings.variableJar });
}

function isSharedByUser(race: DataRace, isOwn: OwnTest): boolean {
  const calls = race.accesses.flatMap((access) => {
    const call = libraryCall(access, race);
    return call === undefined ? [] : [call];
  });
  if (calls.length < 2 || race.surroundings === undefined) return false;
  if (race.lazyInit || CACHES.includes(race.diagnosis?.pattern)) return false;
  const { staticRoot, staticRootJar, madeForSharing } = race.surroundings;
  const isLibrarysState =
    staticRoot !== undefined &&
    !isOwn({ class: classOf(staticRoot), jar: staticRootJar }) &&
    (staticRoot === race.variable || calls.flat().some(({ jar }) => jar === staticRootJar));
  const expectsThreads = (call: readonly StackFrame[]): boolean =>
    [classOf(race.variable), ...call.map((frame) => frame.class)].some((name) =>
      madeForSharing.includes(name),
    );
  return !isLibrarysState && !calls.every(expectsThreads);
}

/** A deadlock that holds up the user's code is theirs, wherever its locks are. */
function isOwnDeadlock(deadlock: Deadlock): boolean {
  const stacks = deadlock.threads.map(({ stack }) => stack);
  if (deadlock.kind === 'lock-order') return stacks.some((each) => isBlamedOnUser(each, deadlock));
  return !deadlock.outlived || stacks.flat().some((frame) => isOwnFrame(frame, deadlock));
}

function isUsers(finding: Finding, isOwn: OwnTest): boolean {
  if (finding.kind === 'failure') return true;
  if ('threads' in finding) return isOwnDeadlock(finding);
  return isInOwnCode(finding) || isOnOwnField(finding, isOwn) || isSharedByUser(finding, isOwn);
}

/** The finding with `own` and `ownClasses`. */
export function attributed(finding: Finding, code: OwnCode = { patterns: [] }): Finding {
  const isOwn = ownCodeTest(code, finding);
  const frames = stacksIn(finding).flat();
  const classes = frames.filter((frame) => !frame.jdk && isOwn(frame)).map((frame) => frame.class);
  const marked = { ...finding, ownClasses: [...new Set(classes)] };
  return { ...marked, own: isUsers(marked, isOwn) };
}

/** A stored run is judged again by `patterns`, or if it is from before findings had an owner. */
export function attributedRun(report: RunReport, patterns?: readonly string[]): RunReport {
  const stored = report.settings.ownCode;
  const ownCode = patterns === undefined ? stored : { ...stored, patterns };
  const judged = report.judged.map(({ finding, standing }) => {
    const isJudged = patterns === undefined && finding.own !== undefined;
    return { finding: isJudged ? finding : attributed(finding, ownCode), standing };
  });
  return { ...report, settings: { ...report.settings, ownCode }, judged };
}
