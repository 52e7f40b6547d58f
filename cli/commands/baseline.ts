/** `racecheck baseline`: accepts a stored run's findings as known. */
import fs from 'node:fs';
import { baselineEntryOf, renderBaseline } from '../../reports/gate/baseline.js';
import { BadLine } from '../../reports/gate/lines.js';
import { type BaselineEntry, isComplete } from '../../reports/run-report.js';
import { counted } from '../../reports/wording/findings.js';
import { readBaseline } from '../files/known-findings.js';
import { refuseToOverwrite, writeReportFile } from '../files/report-file.js';
import { printNote, printWarning } from '../terminal.js';
import { UserError } from '../user-error.js';
import { readStoredRun, type StoredRunOptions } from './stored-runs.js';

export const DEFAULT_BASELINE = 'racecheck-baseline.txt';

export interface BaselineOptions extends StoredRunOptions {
  readonly output?: string;
  readonly append?: true;
}

/** Only a baseline is replaced, so that a slip in `--output` destroys nothing. */
function entriesIn(file: string): BaselineEntry[] {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? readBaseline(file) : [];
  } catch (error) {
    if (!(error instanceof BadLine)) throw error;
    throw new UserError(`${file} is left as it is; mend it, delete it or choose another --output`, [
      error.message,
    ]);
  }
}

export function baselineCommand(options: BaselineOptions): void {
  const report = readStoredRun(options);
  const file = options.output ?? DEFAULT_BASELINE;
  refuseToOverwrite(file, [options.db]);
  const before = entriesIn(file);
  const found = report.judged
    .filter(({ standing }) => standing.status !== 'suppressed')
    .map(({ finding }) => baselineEntryOf(finding));
  // What an incomplete run did not see is not known to be fixed.
  const entries = options.append || !isComplete(report) ? [...before, ...found] : found;
  if (!isComplete(report)) {
    printWarning(
      `run ${report.number} was no complete check, so it may lack findings, and removes none`,
    );
  }
  writeReportFile(file, renderBaseline(entries));
  const [oldIds, newIds] = [before, entries].map((list) => new Set(list.map(({ id }) => id)));
  const added = [...newIds].filter((id) => !oldIds.has(id)).length;
  const changes = `${added} added, ${oldIds.size + added - newIds.size} removed`;
  printNote(
    `wrote ${counted(newIds.size, 'finding')} to ${file} from run ${report.number} (${changes})`,
  );
}
