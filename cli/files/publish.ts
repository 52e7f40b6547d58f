/** Writes a finished run's reports: the files that were asked for, and what GitHub Actions shows. */
import fs from 'node:fs';
import path from 'node:path';
import { systemReason } from '../../instrumentation/system-reason.js';
import type { RunReport } from '../../reports/run-report.js';
import type { RunOptions } from '../options/run-options.js';
import { printError, printWarning, styleFor, writeStderr } from '../terminal.js';
import { UserError } from '../user-error.js';
import { FILE_FORMATS, type FileFormat, Renderer } from './formats.js';
import { refuseToOverwrite, writeReportFile } from './report-file.js';

export type ReportFiles = Readonly<Partial<Record<FileFormat | 'trace', string>>>;

/** A build always gets an HTML report, by default beside its store. */
export function buildReportFile(store: string): string {
  return path.join(path.dirname(store), 'report.html');
}

/** No report or trace may replace one of `inputs`, or another. */
export function checkReportFiles(options: ReportFiles, inputs: readonly string[]): void {
  const files = [...FILE_FORMATS, 'trace' as const].flatMap((name) => options[name] ?? []);
  files.forEach((file, index) => refuseToOverwrite(file, [...inputs, ...files.slice(0, index)]));
}

/** The files that a check reads because an option names them. */
export function inputsNamedIn(options: RunOptions): string[] {
  const { db, baseline = [], suppressions = [], detector } = options;
  return [db, baseline, suppressions, detector.filter((name) => path.isAbsolute(name))].flat();
}

/** The runner reads its commands from stderr as well, so stdout stays the program's. */
async function tellGitHub(report: RunReport, renderer: Renderer): Promise<void> {
  const { renderAnnotations, renderStepSummary } = await import('../../reports/github.js');
  writeStderr(renderAnnotations(report, await renderer.sources()));
  const summaryFile = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (summaryFile) fs.appendFileSync(summaryFile, renderStepSummary(report));
  } catch (error) {
    printWarning(`cannot write the step summary ${summaryFile}: ${systemReason(error)}`);
  }
}

/** Returns whether every file was written. One that cannot be does not cost the others. */
export async function writeReports(renderer: Renderer, options: ReportFiles): Promise<boolean> {
  let allWritten = true;
  for (const format of FILE_FORMATS) {
    const file = options[format];
    try {
      if (file !== undefined) writeReportFile(file, await renderer.render(format, styleFor()));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      printError(error.message);
      allWritten = false;
    }
  }
  return allWritten;
}

export async function publishReports(report: RunReport, options: ReportFiles): Promise<boolean> {
  const renderer = new Renderer(report);
  const allWritten = await writeReports(renderer, options);
  if (process.env.GITHUB_ACTIONS === 'true') await tellGitHub(report, renderer);
  return allWritten;
}
