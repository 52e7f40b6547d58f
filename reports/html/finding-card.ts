/** An entry's row in the list, which opens into its body. The page's script filters by its data. */
import { type Finding, isProven } from '../../detectors/findings.js';
import { adviceForObject, type Entry, findingsIn } from '../entries.js';
import { stacksOf } from '../locations.js';
import { type Content, type Markup, markup } from '../markup.js';
import { isProbablyHarmless, type RankedFinding } from '../ranking.js';
import type { JudgedFinding } from '../run-report.js';
import { isOwn, placeOf } from '../whose/own-code.js';
import { adviceFor } from '../whose/shared-object.js';
import { callersText, entryTitle } from '../wording/entries.js';
import {
  blamedFrame,
  capitalized,
  counted,
  frameText,
  PATTERN_NAMES,
  standingText,
  titleOf,
} from '../wording/findings.js';
import type { CodeView } from './code-view.js';
import { diagnosisBox, findingBody } from './finding-body.js';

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
  return isProven(finding) && isOwn(finding) ? 'proven' : 'advisory';
}

export function commandBox(command: string): Markup {
  return markup`<div class="command"><code>${command}</code><button type="button" class="copy">Copy</button></div>`;
}

function chips({ finding, standing, leaked }: RankedFinding, marksNew: boolean): Content {
  const diagnosis = adviceFor(finding);
  return [
    diagnosis && markup`<span class="chip">${PATTERN_NAMES[diagnosis.pattern]}</span>`,
    leaked.length > 0 &&
      markup`<span class="chip">leaks ${counted(leaked.length, 'variable')}</span>`,
    marksNew &&
      markup`<span class="chip ${standing.status}">${capitalized(standingText(standing))}</span>`,
  ];
}

function nestedCards(members: readonly RankedFinding[], context: CardContext): Markup[] {
  return members.map((member) => entryCard({ members: [member] }, false, context));
}

function moreVariables(members: readonly RankedFinding[], context: CardContext): Markup {
  const summary = `${counted(findingsIn({ members }).length, 'more variable')} of this object`;
  return markup`<details class="more"><summary>${summary}</summary>${nestedCards(members, context)}</details>`;
}

/** What the card of a shared object says before that of its first race. */
function objectNotes(entry: Entry): Content {
  const { object, members } = entry;
  if (object === undefined) return false;
  const callers = !object.isLibrarys && callersText(entry, object);
  return [
    !object.isLibrarys && diagnosisBox(adviceForObject(entry)),
    callers && markup`<p class="note">${callers}</p>`,
    markup`<h4>${titleOf(members[0].finding)}</h4>`,
  ];
}

function cardBody(entry: Entry, context: CardContext): Markup {
  const [{ finding, leaked }, ...others] = entry.members;
  const leakedCards = nestedCards(
    leaked.map((each) => ({ ...each, leaked: [] })),
    context,
  );
  return markup`<div class="body">${objectNotes(entry)}${findingBody(finding, context.code)}
    ${leaked.length > 0 && markup`<h4>Published through it</h4>${leakedCards}`}
    ${others.length > 0 && moreVariables(others, context)}
    <h4>Reproduce</h4>${commandBox(context.commandFor(finding))}</div>`;
}

export function entryCard(entry: Entry, isOpen: boolean, context: CardContext): Markup {
  const [lead] = entry.members;
  const { finding, standing } = lead;
  return markup`<article class="finding ${toneOf(lead)}" id="${finding.id}"
    data-kind="${finding.kind}" data-status="${standing.status === 'new' ? 'new' : `known ${standing.status}`}"
    data-package="${packagesOf(finding).join(' ')}" data-search="${searchText(finding)}">
    <details${isOpen && markup` open`}><summary><h2>${entryTitle(entry)}</h2>
    ${chips(lead, context.marksNew)}
    <span class="where">${placeOf(stacksOf(finding)[0].stack, finding)}</span></summary>
    ${cardBody(entry, context)}</details>
    <a class="link" href="#${finding.id}" aria-label="Link to finding ${finding.id}">#${finding.id}</a>
    </article>`;
}
