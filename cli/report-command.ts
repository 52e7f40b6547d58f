/** `racecheck report`: prints a stored run again. No program runs, so stdout is ours. */
import type { ChalkInstance } from 'chalk';
import { renderJson } from '../reports/json.js';
import type { RunReport } from '../reports/run-report.js';
import { Store } from '../reports/store/store.js';
import { renderText } from '../reports/text/report.js';
import { refuseToOverwrite, writeReportFile } from './report-file.js';
import { STDOUT, styleFor, writeStdout } from './terminal.js';
import { UserError } from './user-error.js';

type Renderer = (report: RunReport, style: ChalkInstance) => string;

export const FORMATS = { text: renderText, json: renderJson } satisfies Record<string, Renderer>;

export interface ReportOptions {
  readonly db: string;
  readonly run?: number;
  readonly format: keyof typeof FORMATS;
  readonly output?: string;
}

function readStoredRun({ db, run }: ReportOptions): RunReport {
  const store = Store.openExisting(db);
  try {
    const latest = store.latestRun();
    if (latest === undefined) throw new UserError(`the store ${db} holds no run yet`);
    const report = store.readRun(run ?? latest);
    if (report) return report;
    throw new UserError(`the store ${db} has no run ${run}; the latest is ${latest}`);
  } finally {
    store.close();
  }
}

export function reportCommand(options: ReportOptions): void {
  const report = readStoredRun(options);
  const render: Renderer = FORMATS[options.format];
  if (options.output === undefined) return writeStdout(render(report, styleFor(STDOUT)));
  refuseToOverwrite(options.output, [options.db]);
  writeReportFile(options.output, render(report, styleFor()));
}
