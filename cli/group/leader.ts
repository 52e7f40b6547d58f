/** How a group ends: its leader tells what the members found, together with its own run. */
import { combinedReport } from '../../reports/combine-runs.js';
import { type Course, failsRun, findingsWith, type RunReport } from '../../reports/run-report.js';
import { Store } from '../../reports/store/store.js';
import { ExitStatus } from '../exit-status.js';
import type { RunOptions } from '../options/run-options.js';
import { announce, type Variation } from '../run/execute.js';
import { terminalAudience } from '../run/run-log.js';
import { entriesOf } from './journal.js';
import type { RunGroup } from './run-group.js';

export function memberRuns({ terms }: RunGroup): RunReport[] {
  const store = Store.openOrCreate(terms.options.db);
  try {
    const runs = store.readBuild(terms.build.id);
    return runs.filter(({ settings }) => settings.build?.memberOf === terms.id);
  } finally {
    store.close();
  }
}

export function withGaps(course: Course, uncheckedParts: readonly string[]): Course {
  return uncheckedParts.length > 0 ? { ...course, uncheckedParts } : course;
}

/** `own` is the leader's finished run, whose findings have been printed. Returns the exit status. */
export async function announceGroup(
  group: RunGroup,
  own: RunReport,
  members: readonly RunReport[],
  options: RunOptions,
  publish?: Variation['publish'],
): Promise<number> {
  const warnings = entriesOf(group.journal.read(), 'warning').map(({ message }) => message);
  const terminal = terminalAudience();
  for (const message of new Set(warnings)) terminal.warned(message);
  const whole = combinedReport([own, ...members]);
  const printed = new Set(findingsWith('new', own).map(({ id }) => id));
  for (const finding of findingsWith('new', whole))
    if (!printed.has(finding.id)) terminal.found(finding);
  const status = await announce(whole, options, publish);
  // A module's own settings may fail it for more findings than the build's do.
  const fails = members.some((run) => run.judged.some((judged) => failsRun(judged, run)));
  return fails && status !== ExitStatus.couldNotCheck ? ExitStatus.findings : status;
}
