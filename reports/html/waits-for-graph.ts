/** A deadlock as a graph: threads on the left, and on the right what they wait for. */
import type { Deadlock, StuckThread } from '../../detectors/findings.js';
import { type Markup, markup } from '../markup.js';
import { waitText } from '../wording/findings.js';

const NODE = { width: 230, height: 36, maxCharacters: 28 };
const GAP = 170;
const ROW_HEIGHT = 62;
const MARGIN = 2;
const RIGHT = MARGIN + NODE.width + GAP;
/** Keeps an edge that arrives at a node apart from one that leaves it. */
const PORT = 7;

function targetOf({ thread, waitsFor: { kind, target } }: StuckThread): string {
  if (kind === 'spin') return `the end of ${thread}'s loop`;
  if (target === null) return `an unpark of ${thread}`;
  if (kind === 'join') return `the end of ${target}`;
  if (kind === 'notify') return `a notify on ${target}`;
  return kind === 'class-initialization' ? `initializing ${target}` : target;
}

function shortened(label: string): string {
  if (label.length <= NODE.maxCharacters) return label;
  const short = label.replace(/\b(?:[a-z]\w*\.)+(?=[A-Z])/, '');
  const half = NODE.maxCharacters / 2;
  return short.length <= NODE.maxCharacters
    ? short
    : `${short.slice(0, half - 1)}…${short.slice(-half)}`;
}

function middleOf(row: number): number {
  return MARGIN + row * ROW_HEIGHT + NODE.height / 2;
}

function node(role: 'thread' | 'target', label: string, row: number): Markup {
  const [x, radius] = role === 'thread' ? [MARGIN, NODE.height / 2] : [RIGHT, 4];
  return markup`<g class="${role}"><title>${label}</title>
    <rect x="${x}" y="${middleOf(row) - NODE.height / 2}" width="${NODE.width}" height="${NODE.height}" rx="${radius}"/>
    <text x="${x + NODE.width / 2}" y="${middleOf(row)}">${shortened(label)}</text></g>`;
}

function edge(role: 'wait' | 'hold', threadRow: number, targetRow: number): Markup {
  const offset = role === 'wait' ? -PORT : PORT;
  const ends = [
    `${MARGIN + NODE.width} ${middleOf(threadRow) + offset}`,
    `${RIGHT} ${middleOf(targetRow) + offset}`,
  ];
  const [from, to] = role === 'wait' ? ends : ends.reverse();
  return markup`<path class="${role}" d="M ${from} L ${to}" marker-end="url(#arrow-${role})"/>`;
}

export function waitsForGraph({ threads }: Deadlock): Markup {
  const targets = [...new Set(threads.map(targetOf))];
  const names = threads.map(({ thread }) => thread);
  const holds = targets.map((target, row) => {
    const holder = threads.find((stuck) => targetOf(stuck) === target)?.waitsFor.heldBy;
    return (
      typeof holder === 'string' &&
      names.includes(holder) &&
      edge('hold', names.indexOf(holder), row)
    );
  });
  const width = RIGHT + NODE.width + MARGIN;
  const height = middleOf(threads.length - 1) + NODE.height / 2 + MARGIN;
  const description = threads.map((stuck) => `${stuck.thread} ${waitText(stuck)}`);
  return markup`<figure class="graph" tabindex="0">
    <svg viewBox="0 0 ${width} ${height}" width="${width}" role="img" aria-label="${description.join('. ')}">
    ${threads.map((stuck, row) => edge('wait', row, targets.indexOf(targetOf(stuck))))}${holds}
    ${names.map((name, row) => node('thread', name, row))}
    ${targets.map((target, row) => node('target', target, row))}</svg>
    <figcaption><span class="key wait"></span> waits for <span class="key hold"></span> is held by</figcaption>
    </figure>`;
}
