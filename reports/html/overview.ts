/** The parts of the page around the findings: the summary, the filters, and what was not found. */
import { type Content, type Markup, markup } from '../markup.js';
import { repeatCommand } from '../repeat-command.js';
import { findingsWith, isComplete, type RunReport } from '../run-report.js';
import { gateLines } from '../wording/entries.js';
import { capitalized, KIND_NOUNS } from '../wording/findings.js';
import { activityLines, caveatLines } from '../wording/passes.js';
import { courseText, fixedHeading, headline, minuteOf } from '../wording/runs.js';
import { stoppedLines, uncheckedHeading, uncheckedText } from '../wording/tests.js';
import { commandBox, packagesOf } from './finding-card.js';

function tallies(report: RunReport): Content {
  const counts = {
    new: findingsWith('new', report).length,
    'in the baseline': findingsWith('baselined', report).length,
    suppressed: findingsWith('suppressed', report).length,
    [isComplete(report) ? 'fixed' : 'not seen']: report.leftovers.fixed.length,
  };
  const shown = Object.entries(counts).filter(([label, count]) => count > 0 || label === 'new');
  return (
    shown.length > 1 &&
    markup`<ul class="tallies">${shown.map(([label, count]) => markup`<li><b>${count}</b> ${label}</li>`)}</ul>`
  );
}

function endingNote({ ending }: RunReport): Content {
  if (ending?.outcome !== 'error') return false;
  return markup`<div class="diagnosis"><p><b>${ending.message}</b></p>${ending.details.map((line) => markup`<div>${line}</div>`)}</div>`;
}

export function summary(report: RunReport): Markup {
  const { settings, number, startedAt, counts } = report;
  const facts = [
    ...(number === undefined ? [] : [`run ${number}`]),
    `${minuteOf(startedAt)} UTC`,
    `seed ${settings.seed}`,
    settings.detectors.join(', ') || 'no detector',
    ...(counts ? [`${counts.accesses} accesses, ${counts.checks} checks`] : []),
  ];
  const notes = [...gateLines(report), ...activityLines(report), ...caveatLines(report)];
  return markup`<header><p class="note">racecheck ${settings.racecheckVersion} · ${facts.join(' · ')}</p>
    <h1>${capitalized(headline(report))}</h1>
    <p><b>${settings.target}</b>: ${courseText(report)}</p>${notes.map((line) => markup`<p>${line}</p>`)}
    ${endingNote(report)}${tallies(report)}${commandBox(repeatCommand(report))}</header>`;
}

function choice(name: string, options: readonly (readonly [string, string])[]): Markup {
  return markup`<label>${capitalized(name)} <select name="${name}"><option value="">All</option>
    ${options.map(([value, text]) => markup`<option value="${value}">${text}</option>`)}</select></label>`;
}

export function filters({ judged }: RunReport): Content {
  if (judged.length < 2) return false;
  const kinds = Object.entries(KIND_NOUNS).filter(([kind]) =>
    judged.some(({ finding }) => finding.kind === kind),
  );
  const packages = [...new Set(judged.flatMap(({ finding }) => packagesOf(finding)))].sort();
  const statuses = Object.entries({
    new: 'New',
    known: 'Known',
    baselined: 'In the baseline',
    suppressed: 'Suppressed',
  });
  return markup`<form id="filters" role="search">
    <label class="search">Search <input type="search" name="search" placeholder="Variable, method, thread or id (press /)"></label>
    ${choice(
      'kind',
      kinds.map(([kind, noun]) => [kind, capitalized(noun)]),
    )}
    ${choice(
      'package',
      packages.map((name) => [name, name]),
    )}
    ${choice('status', statuses)}
    <button type="button" id="expand">Expand all</button><button type="button" id="collapse">Collapse all</button>
    <output id="shown" aria-live="polite"></output></form>`;
}

function listSection(heading: string, items: readonly string[]): Content {
  return (
    items.length > 0 &&
    markup`<section class="leftovers"><h2>${heading}</h2><ul>${items.map((item) => markup`<li>${item}</li>`)}</ul></section>`
  );
}

export function leftovers(report: RunReport): Content {
  const { fixed, unusedSuppressions } = report.leftovers;
  const unchecked = report.course?.uncheckedTests ?? [];
  const [stopped, ...stacks] = stoppedLines(report.course);
  return [
    listSection(uncheckedHeading(unchecked), unchecked.map(uncheckedText)),
    listSection(stopped, stacks),
    listSection('Not checked', report.course?.uncheckedParts ?? []),
    listSection(
      fixedHeading(report),
      fixed.map(({ id, kind, subject }) => `${id} ${kind} ${subject}`),
    ),
    listSection(
      'Unused suppressions',
      unusedSuppressions.map(({ rule, file, line }) => `${file}:${line}: ${rule}`),
    ),
  ];
}
