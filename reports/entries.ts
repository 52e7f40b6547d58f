/** The entries of a summary: one for each bug of the user's, and the rest by library. */
import type { Diagnosis, Finding } from '../detectors/findings.js';
import { stacksOf } from './locations.js';
import { isProbablyHarmless, ranked, type RankedFinding } from './ranking.js';
import type { JudgedFinding } from './run-report.js';
import { isOwn, libraryOf } from './whose/own-code.js';
import { objectAdvice, ObjectGrouping, type SharedObject } from './whose/shared-object.js';
import { blamedFrame } from './wording/findings.js';

export interface Entry {
  /** The first stands for the entry: the most harmful, or in a library's object the first found. */
  readonly members: readonly RankedFinding[];
  /** Set where the entry is about an object, and not about one variable. */
  readonly object?: SharedObject;
}

/** By the finding's id. A harmless cache is no part of a bug in its object. */
function objectsOf(judged: readonly JudgedFinding[]): Map<string, SharedObject | undefined> {
  const grouping = new ObjectGrouping();
  const findings = judged.map(({ finding }) => finding).filter((it) => !isProbablyHarmless(it));
  return new Map(findings.map((finding) => [finding.id, grouping.objectOf(finding)]));
}

function groupedBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

/** In the order of `ranked`. A new finding never shares an entry with a known one. */
export function entriesOf(judged: readonly JudgedFinding[]): Entry[] {
  const objects = objectsOf(judged);
  const found = [...objects.keys()];
  const groups = groupedBy(ranked(judged), (each) => {
    const object = objects.get(each.finding.id);
    return object ? `${each.standing.status} ${each.finding.kind} ${object.key}` : each.finding.id;
  });
  return [...groups.values()].map((members) => {
    const object = objects.get(members[0].finding.id);
    if (object?.isLibrarys)
      members.sort((a, b) => found.indexOf(a.finding.id) - found.indexOf(b.finding.id));
    return object && (object.isLibrarys || members.length > 1) ? { members, object } : { members };
  });
}

export function newEntries(judged: readonly JudgedFinding[]): Entry[] {
  return entriesOf(judged).filter(({ members }) => members[0].standing.status === 'new');
}

export function isOwnEntry({ members }: Entry): boolean {
  return isOwn(members[0].finding);
}

/** With those that were leaked through a member. */
export function findingsIn({ members }: Entry): JudgedFinding[] {
  return members.flatMap((each) => [each, ...each.leaked]);
}

/** For the object as a whole. Where each of its variables has a fix of its own, it needs none. */
export function adviceForObject({ members, object }: Entry): Diagnosis | undefined {
  const isExplained = members.every(({ finding }) => finding.diagnosis !== undefined);
  return object && (object.isLibrarys || !isExplained) ? objectAdvice(object) : undefined;
}

function libraryBehind(finding: Finding): string {
  const blamed = stacksOf(finding).flatMap(({ stack }) => blamedFrame(stack) ?? []);
  const frame = blamed.find(({ jdk }) => !jdk) ?? blamed.at(0);
  return frame === undefined ? 'an unknown place' : libraryOf(frame);
}

/** The entries that are not the user's, by the name of a jar. */
export function byLibrary(entries: readonly Entry[]): Map<string, Entry[]> {
  const others = entries.filter((entry) => !isOwnEntry(entry));
  return groupedBy(others, ({ members }) => libraryBehind(members[0].finding));
}
