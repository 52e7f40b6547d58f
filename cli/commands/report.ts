/** `racecheck report`: prints a stored run again. No program runs, so stdout is ours. */
import { type Format, Renderer } from '../files/formats.js';
import { refuseToOverwrite, writeReportFile } from '../files/report-file.js';
import { STDOUT, styleFor, writeStdout } from '../terminal.js';
import { readStoredRun, type StoredRunOptions } from './stored-runs.js';

export interface ReportOptions extends StoredRunOptions {
  readonly format: Format;
  readonly output?: string;
  readonly sourcePath?: readonly string[];
}

export async function reportCommand(options: ReportOptions): Promise<void> {
  const { format, output } = options;
  const renderer = new Renderer(readStoredRun(options), options.sourcePath);
  if (output === undefined) return writeStdout(await renderer.render(format, styleFor(STDOUT)));
  refuseToOverwrite(output, [options.db]);
  writeReportFile(output, await renderer.render(format, styleFor()));
}
