/** A finding's row in the list, which opens into its body. The page's script filters by its data. */
import { type Finding, isProven } from '../../detectors/findings.js';
import { stacksOf } from '../locations.js';
import { type Content, type Markup, markup } from '../markup.js';
import { isProbablyHarmless } from '../ranking.js';
import type { JudgedFinding } from '../run-report.js';
import {
  blamedFrame,
  blamedPlace,
  capitalized,
  counted,
  frameText,
  PATTERN_NAMES,
  standingText,
  titleOf,
} from '../wording/findings.js';
import type { CodeView } from './code-view.js';
import { findingBody } from './finding-body.js';

export interface CardContext {
  readonly code: CodeView;
  readonly commandFor: (finding: Finding) => string;
  /** Whether the run knew any findings, so that "new" means something. */
  readonly marksNew: boolean;
}

/** The packages of the code that is blamed, in a form without spaces. */
export function packagesOf(finding: Finding): string[] {
  const classes = stacksOf(finding).flatMap(({ stack }) => blamedFrame(stack)?.class ?? []);
  const packages = classes.map((name) => name.slice(0, Math.max(0, name.lastIndexOf('.'))));
  return [...new Set(packages.map((name) => name.replaceAll(' ', '_') || '(default)'))];
}

function searchText(finding: Finding): string {
  const stacks = stacksOf(finding);
  const frames = stacks.flatMap(({ stack }) => stack.filter(({ jdk }) => !jdk));
  const words = [
    finding.id,
    titleOf(finding),
    ...(finding.tests ?? []),
    finding.diagnosis ? PATTERN_NAMES[finding.diagnosis.pattern] : '',
    ...stacks.map(({ label }) => label),
    ...frames.flatMap((frame) => [frameText(frame), frame.jar ?? '']),
  ];
  return [...new Set(words)].join(' ').toLowerCase();
}

function toneOf({ finding, standing }: JudgedFinding): string {
  if (standing.status !== 'new' || isProbablyHarmless(finding)) return 'calm';
  return isProven(finding) ? 'proven' : 'advisory';
}

export function commandBox(command: string): Markup {
  return markup`<div class="command"><code>${command}</code><button type="button" class="copy">Copy</button></div>`;
}

function chips({ finding, standing }: JudgedFinding, leaked: number, marksNew: boolean): Content {
  return [
    finding.diagnosis &&
      markup`<span class="chip">${PATTERN_NAMES[finding.diagnosis.pattern]}</span>`,
    leaked > 0 && markup`<span class="chip">leaks ${counted(leaked, 'variable')}</span>`,
    marksNew &&
      markup`<span class="chip ${standing.status}">${capitalized(standingText(standing))}</span>`,
  ];
}

export function findingCard(
  judged: JudgedFinding,
  leaked: readonly JudgedFinding[],
  isOpen: boolean,
  context: CardContext,
): Markup {
  const { finding, standing } = judged;
  const leakedCards = leaked.map((each) => findingCard(each, [], false, context));
  return markup`<article class="finding ${toneOf(judged)}" id="${finding.id}"
    data-kind="${finding.kind}" data-status="${standing.status === 'new' ? 'new' : `known ${standing.status}`}"
    data-package="${packagesOf(finding).join(' ')}" data-search="${searchText(finding)}">
    <details${isOpen && markup` open`}><summary><h2>${titleOf(finding)}</h2>
    ${chips(judged, leaked.length, context.marksNew)}
    <span class="where">${blamedPlace(stacksOf(finding)[0].stack)}</span></summary>
    <div class="body">${findingBody(finding, context.code)}
    ${leaked.length > 0 && markup`<h4>Published through it</h4>${leakedCards}`}
    <h4>Reproduce</h4>${commandBox(context.commandFor(finding))}</div></details>
    <a class="link" href="#${finding.id}" aria-label="Link to finding ${finding.id}">#${finding.id}</a>
    </article>`;
}
