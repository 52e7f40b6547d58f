/** What `--trace` means for a run. */
import { PREDICT } from '../../detectors/predict/witness.js';
import type { FilterName } from '../../instrumentation/filters/names.js';
import { isStdFile, type Recording } from '../../instrumentation/trace/record/open-recorder.js';
import type { RunSettings } from '../../reports/run-report.js';
import type { RunOptions } from '../options/run-options.js';
import { UserError } from '../user-error.js';

export function recordingFor(
  { trace: file, traceOmit: omitted = [] }: RunOptions,
  { seed, classPath, sourcePath }: RunSettings,
): Recording | undefined {
  if (omitted.length > 0 && (file === undefined || isStdFile(file))) {
    throw new UserError('--trace-omit needs --trace FILE, in a format other than STD');
  }
  return file === undefined
    ? undefined
    : { file, header: { seed, classPath, sourcePath, omitted } };
}

/** A filter keeps enough for this schedule's races. Another schedule may need what it drops. */
export function filtersFor({ trace, detector, filter }: RunOptions): readonly FilterName[] {
  return trace === undefined && !detector.includes(PREDICT) ? filter : [];
}
