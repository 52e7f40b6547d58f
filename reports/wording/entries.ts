/** The words for whose a finding is, and for a shared object. Nothing here is escaped. */
import type { DataRace } from '../../detectors/findings.js';
import { type Entry, findingsIn } from '../entries.js';
import { findingsWith, type RunReport } from '../run-report.js';
import { isOwn } from '../whose/own-code.js';
import { callersOf, type SharedObject, sharingField } from '../whose/shared-object.js';
import { capitalized, counted, frameText, tally, titleOf } from './findings.js';

function racesIn(entry: Entry): DataRace[] {
  return findingsIn(entry).map(({ finding }) => finding as DataRace);
}

/** Such as "one shop.Parser, shared through shop.Pages.PARSER, with 6 data races". */
export function objectTitle(entry: Entry, { type }: SharedObject): string {
  const races = racesIn(entry);
  const field = races.map(sharingField).find(Boolean);
  const shared =
    field === undefined ? `one shared ${type}` : `one ${type}, shared through ${field}`;
  return `${shared}, with ${tally(races)}`;
}

export function entryTitle(entry: Entry): string {
  const { object, members } = entry;
  return object ? capitalized(objectTitle(entry, object)) : titleOf(members[0].finding);
}

/** Such as "Called at shop.Pages.title(Pages.java:5)"; undefined where no stack shows the call. */
export function callersText(entry: Entry, object: SharedObject): string | undefined {
  const callers = racesIn(entry).map((race) => callersOf(race, object));
  const places = new Set(callers.find((frames) => frames.length > 0)?.map(frameText));
  return places.size === 0 ? undefined : `Called at ${[...places].join(' and ')}`;
}

/** Patterns that match nothing would make every finding a library's, and the gate pass them all. */
export function gateLines(report: RunReport): string[] {
  const { gate, ownCode } = report.settings;
  const fresh = findingsWith('new', report);
  const others = fresh.filter((finding) => !isOwn(finding));
  if (gate !== 'own' || others.length === 0) return [];
  const isUnmatched = ownCode?.patterns.length && fresh.every((each) => !each.ownClasses?.length);
  return [
    `--gate own lets ${counted(others.length, 'finding')} in libraries pass.`,
    ...(isUnmatched ? ['Warning: --own matches no class on the stacks of these findings.'] : []),
  ];
}
