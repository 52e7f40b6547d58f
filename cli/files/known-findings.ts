/** Reads the baseline and the suppressions, before the run, so that a bad line costs no time. */
import { parseBaseline } from '../../reports/gate/baseline.js';
import type { KnownFindings } from '../../reports/gate/gate.js';
import { parseSuppressions } from '../../reports/gate/suppressions.js';
import type { BaselineEntry } from '../../reports/run-report.js';
import type { RunOptions } from '../options/run-options.js';
import { readTextFile } from './text-file.js';

export function readBaseline(file: string): BaselineEntry[] {
  const advice =
    '; "racecheck baseline" writes one after a run, and an empty file will do until then';
  return parseBaseline(readTextFile('the baseline', file, advice), file);
}

export function readKnownFindings({ baseline, suppressions = [] }: RunOptions): KnownFindings {
  return {
    baseline: baseline === undefined ? [] : readBaseline(baseline),
    suppressions: suppressions.flatMap((file) => {
      return parseSuppressions(readTextFile('the suppressions', file), file);
    }),
  };
}
