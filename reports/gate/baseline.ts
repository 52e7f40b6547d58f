/**
 * The baseline file: one finding to a line, with no line numbers, counts or dates, so that it changes
 * only when the findings do. Teams commit it, so every later version must read this format.
 */
import { type Finding, formerIdOf, type Stack } from '../../detectors/findings.js';
import { printable } from '../printable.js';
import type { BaselineEntry } from '../run-report.js';
import { blamedFrame } from '../wording/findings.js';
import { BadLine, meaningfulLines } from './lines.js';

const HEADER = `# racecheck baseline: known findings, which do not fail a run.
# "racecheck baseline" writes this file. Delete a line once its finding is fixed.
`;

/** An entry above this line may be older, and then matches all that once shared its id. */
const EXACT_HEADING = '# Below this line, an id stands for one allocation alone.';

const ENTRY = /^([\da-f]{8})\s+([a-z][a-z-]*)(?:\s+(.*))?$/is;

function methodOf(stack: Stack): string {
  const frame = blamedFrame(stack);
  const name = frame === undefined ? 'an unknown place' : `${frame.class}.${frame.method}`;
  return name.replace(/\$\d+/g, '$');
}

function subjectOf(finding: Finding): string {
  if (finding.kind === 'failure')
    return `${finding.exception} in ${finding.tests?.[0] ?? methodOf(finding.stack)}`;
  if ('threads' in finding) {
    const causes = finding.threads.filter(({ waitsFor }) => waitsFor.kind !== 'join');
    const methods = (causes.length > 0 ? causes : finding.threads).map(({ stack }) =>
      methodOf(stack),
    );
    return `in ${[...new Set(methods)].sort().join(', ')}`;
  }
  const { variable, allocatedAt, allocatedFor } = finding;
  if (!allocatedAt?.length) return variable;
  const methods = new Set([allocatedAt, allocatedFor ? [allocatedFor] : allocatedAt].map(methodOf));
  return `${variable} allocated in ${[...methods].join(' for ')}`;
}

export function baselineEntryOf(finding: Finding): BaselineEntry {
  const entry = { id: finding.id, kind: finding.kind, subject: subjectOf(finding) };
  return formerIdOf(finding) === undefined ? entry : { ...entry, isExact: true };
}

/** Sorted by subject, in the same way in every locale. */
function linesOf(entries: readonly BaselineEntry[]): string {
  const key = ({ subject, id }: BaselineEntry): string => `${subject} ${id}`;
  return entries
    .toSorted((a, b) => (key(a) < key(b) ? -1 : 1))
    .map(({ id, kind, subject }) => `${`${id} ${kind} ${printable(subject)}`.trimEnd()}\n`)
    .join('');
}

/** Of two entries with one id, the later stays, and matches all that the earlier did. */
export function renderBaseline(entries: readonly BaselineEntry[]): string {
  const inexactIds = new Set(entries.flatMap(({ id, isExact }) => (isExact ? [] : id)));
  const latest = [...new Map(entries.map((entry) => [entry.id, entry])).values()];
  const exact = linesOf(latest.filter(({ id }) => !inexactIds.has(id)));
  const others = linesOf(latest.filter(({ id }) => inexactIds.has(id)));
  return HEADER + others + (exact && `${EXACT_HEADING}\n${exact}`);
}

function headingLineIn(content: string): number {
  const index = content.split('\n').findIndex((line) => line.trim() === EXACT_HEADING);
  return index < 0 ? Infinity : index + 1;
}

export function parseBaseline(content: string, file: string): BaselineEntry[] {
  const heading = headingLineIn(content);
  return meaningfulLines(content).map(({ text, number }) => {
    const [, id, kind, subject = ''] = ENTRY.exec(text) ?? [];
    const exactness = number > heading && { isExact: true as const };
    if (id !== undefined)
      return { id: id.toLowerCase(), kind: kind.toLowerCase(), subject, ...exactness };
    const problem = /^(?:<{7}|={7}|>{7})/.test(text)
      ? 'a merge conflict is unresolved; keep the lines of both sides'
      : 'this is no line of a baseline, which reads like "9f2c41ab data-race shop.Cart.total"';
    throw new BadLine(file, number, problem);
  });
}
