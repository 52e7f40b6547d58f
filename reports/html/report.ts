/** The HTML report: one file that needs no network, and can be read without its script. */
import { createHash } from 'node:crypto';
import type { Finding } from '../../detectors/findings.js';
import { byLibrary, entriesOf, type Entry, findingsIn, isOwnEntry } from '../entries.js';
import { type Content, Markup, markup } from '../markup.js';
import { repeatCommand } from '../repeat-command.js';
import type { RunReport } from '../run-report.js';
import type { SourceFinder } from '../sources/source-finder.js';
import { tally } from '../wording/findings.js';
import { headline } from '../wording/runs.js';
import { CodeView } from './code-view.js';
import { type CardContext, entryCard } from './finding-card.js';
import { filters, leftovers, summary } from './overview.js';
import { sections } from './sections.js';

/** What the build made of `page/`. */
export interface PageAssets {
  readonly script: string;
  readonly style: string;
}

/** With more new entries of the user's than this, the page opens as a list. */
const MAX_OPEN = 3;

const ARROWHEADS = markup`<svg class="definitions" aria-hidden="true"><defs>${['wait', 'hold'].map(
  (role) =>
    markup`<marker id="arrow-${role}" class="${role}" viewBox="0 0 10 10" refX="10" refY="5"
      markerWidth="6" markerHeight="6" orient="auto"><path d="M 0 0 L 10 5 L 0 10 z"/></marker>`,
)}</defs></svg>`;

/** The page may run its own script and style and nothing else, whatever a name in it holds. */
function securityPolicy({ script, style }: PageAssets): string {
  const hash = (text: string): string => createHash('sha256').update(text).digest('base64');
  return `default-src 'none'; img-src data:; script-src 'sha256-${hash(script)}'; style-src 'sha256-${hash(style)}'`;
}

function librarySection(library: string, entries: readonly Entry[], context: CardContext): Markup {
  const findings = entries.flatMap(findingsIn).map(({ finding }) => finding);
  return markup`<section class="library-findings"><h2>In ${library}: ${tally(findings)}</h2>
    ${entries.map((entry) => entryCard(entry, false, context))}</section>`;
}

function cards(report: RunReport, sources: SourceFinder): Content {
  const all = entriesOf(report.judged);
  const fresh = all.filter(({ members }) => members[0].standing.status === 'new');
  const known = all.filter((entry) => !fresh.includes(entry));
  const context = {
    code: new CodeView(sources),
    commandFor: (finding: Finding) => repeatCommand(report, finding),
    marksNew: report.settings.baseline !== null || known.length > 0,
  };
  const own = fresh.filter(isOwnEntry);
  return [
    own.map((entry) => entryCard(entry, own.length <= MAX_OPEN, context)),
    [...byLibrary(fresh)].map(([library, entries]) => librarySection(library, entries, context)),
    known.map((entry) => entryCard(entry, false, context)),
  ];
}

export function renderHtml(report: RunReport, sources: SourceFinder, assets: PageAssets): string {
  return markup`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${securityPolicy(assets)}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${report.settings.target}: racecheck ${headline(report)}</title>
    <link rel="icon" href="data:,">
    <style>${new Markup(assets.style)}</style></head>
    <body>${ARROWHEADS}${summary(report)}
    <main>${filters(report)}${cards(report, sources)}${leftovers(report)}${sections(report)}</main>
    <script type="module">${new Markup(assets.script)}</script></body></html>\n`.source;
}
