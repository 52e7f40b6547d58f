/** Puts findings in order: the user's own first, and then by their likely harm. */
import type { Finding, Pattern } from '../detectors/findings.js';
import type { JudgedFinding, Standing } from './run-report.js';
import { isOwn } from './whose/own-code.js';

/** From the worst: a hang, corrupt or lost data, stale data, the unproven, the harmless. */
const ORDER: readonly (Pattern | Finding['kind'])[] = [
  'deadlock',
  'failure',
  'not-thread-safe',
  'lost-update',
  'different-locks',
  'write-under-read-lock',
  'check-then-act',
  'cache-built-in-place',
  'unsafe-lazy-initialization',
  'double-checked-locking',
  'unsafe-publication',
  'lock-on-one-side',
  'plain-flag',
  'competing-writes',
  'write-after-hand-over',
  'unordered-read',
  'cleared-while-in-use',
  'data-race',
  'lock-order',
  'potential-race',
  'object-race',
  'harmless-lazy-initialization',
];

const STATUS_ORDER: readonly Standing['status'][] = ['new', 'baselined', 'suppressed'];

export interface RankedFinding extends JudgedFinding {
  /** The races on the object that this finding's reference leaked. */
  readonly leaked: readonly JudgedFinding[];
}

export function isProbablyHarmless({ diagnosis }: Finding): boolean {
  return diagnosis?.pattern === 'harmless-lazy-initialization';
}

function harmRank(finding: Finding): number {
  const byPattern = finding.kind === 'data-race' || isProbablyHarmless(finding);
  return ORDER.indexOf((byPattern && finding.diagnosis?.pattern) || finding.kind);
}

function compare(a: JudgedFinding, b: JudgedFinding): number {
  const byStatus =
    STATUS_ORDER.indexOf(a.standing.status) - STATUS_ORDER.indexOf(b.standing.status);
  const byOwner = Number(isOwn(b.finding)) - Number(isOwn(a.finding));
  return byStatus || byOwner || harmRank(a.finding) - harmRank(b.finding);
}

/** A new or own finding is never tucked under one that is not. Ties keep the order in which they were found. */
export function ranked(judged: readonly JudgedFinding[]): RankedFinding[] {
  const byId = new Map(judged.map((each) => [each.finding.id, each]));
  const parentOf = ({ finding, standing }: JudgedFinding): JudgedFinding | undefined => {
    const parent = 'publishedBy' in finding ? byId.get(finding.publishedBy ?? '') : undefined;
    const isTop = parent !== undefined && !('publishedBy' in parent.finding);
    const isAlike =
      parent?.standing.status === standing.status && parent.finding.own === finding.own;
    return isTop && isAlike ? parent : undefined;
  };
  const children = judged.filter(parentOf);
  return judged
    .filter((each) => parentOf(each) === undefined)
    .sort(compare)
    .map((each) => ({ ...each, leaked: children.filter((child) => parentOf(child) === each) }));
}

/** The same order, with each group laid flat. */
export function inOrderOfHarm(judged: readonly JudgedFinding[]): JudgedFinding[] {
  return ranked(judged).flatMap((each) => [each, ...each.leaked]);
}
