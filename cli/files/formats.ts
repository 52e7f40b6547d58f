/** The report formats. Those that read sources are loaded only when they are asked for. */
import type { ChalkInstance } from 'chalk';
import fs from 'node:fs';
import { renderJson } from '../../reports/json.js';
import type { RunReport } from '../../reports/run-report.js';
import type { SourceFinder } from '../../reports/sources/source-finder.js';
import { renderText } from '../../reports/text/report.js';
import { bundledFile } from '../installation.js';

/** Each has an option of `run` by its name. */
export const FILE_FORMATS = ['json', 'html', 'sarif', 'junit'] as const;
export type FileFormat = (typeof FILE_FORMATS)[number];

export const FORMATS = ['text', ...FILE_FORMATS] as const;
export type Format = (typeof FORMATS)[number];

function bundled(name: string): string {
  return fs.readFileSync(bundledFile(name), 'utf8');
}

export class Renderer {
  private finder: SourceFinder | undefined;

  /** `sourcePath` is searched before the run's own. */
  constructor(
    private readonly report: RunReport,
    private readonly sourcePath: readonly string[] = [],
  ) {}

  async render(format: Format, style: ChalkInstance): Promise<string> {
    const { report } = this;
    switch (format) {
      case 'text':
        return renderText(report, style);
      case 'json':
        return renderJson(report);
      case 'html': {
        const { renderHtml } = await import('../../reports/html/report.js');
        const assets = { script: bundled('report-page.mjs'), style: bundled('report-page.css') };
        return renderHtml(report, await this.sources(), assets);
      }
      case 'sarif':
        return (await import('../../reports/sarif.js')).renderSarif(report, await this.sources());
      case 'junit':
        return (await import('../../reports/junit.js')).renderJunit(report, await this.sources());
    }
  }

  async sources(): Promise<SourceFinder> {
    const { SourceFinder } = await import('../../reports/sources/source-finder.js');
    return (this.finder ??= new SourceFinder(this.report, this.sourcePath));
  }
}
