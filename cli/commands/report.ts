/** `racecheck report`: prints a stored run again. No program runs, so stdout is ours. */
import type { Gate } from '../../reports/run-report.js';
import { renderFullText } from '../../reports/text/report.js';
import { type Format, Renderer } from '../files/formats.js';
import { refuseToOverwrite, writeReportFile } from '../files/report-file.js';
import { STDOUT, styleFor, writeStdout } from '../terminal.js';
import { UserError } from '../user-error.js';
import { readStoredRun, type StoredRunOptions } from './stored-runs.js';

export interface ReportOptions extends StoredRunOptions {
  readonly format: Format;
  readonly full?: true;
  readonly gate?: Gate;
  readonly output?: string;
  readonly sourcePath?: readonly string[];
}

export async function reportCommand(options: ReportOptions): Promise<void> {
  const { format, output, full } = options;
  if (full && format !== 'text')
    throw new UserError(`--full is for text; the format ${format} has every finding anyway`);
  const stored = readStoredRun(options);
  const gate = options.gate ?? stored.settings.gate;
  const report = { ...stored, settings: { ...stored.settings, gate } };
  const style = styleFor(output === undefined ? STDOUT : undefined);
  const text = full
    ? renderFullText(report, style)
    : await new Renderer(report, options.sourcePath).render(format, style);
  if (output === undefined) return writeStdout(text);
  refuseToOverwrite(output, [options.db]);
  writeReportFile(output, text);
}
