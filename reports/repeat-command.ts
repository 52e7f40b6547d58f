/** The command that shows a run or a finding again. */

import type { Finding } from '../detectors/findings.js';
import type { RunReport } from './run-report.js';

/** For a POSIX shell. */
export function shellWords(words: readonly string[]): string {
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  return words.map(quoted).join(' ');
}

export function repeatCommand({ settings }: RunReport, finding?: Finding): string {
  // In a report of several shards, only the store knows which of them showed the finding.
  if (finding && (finding.schedule ?? settings.testShard)) return `racecheck replay ${finding.id}`;
  return settings.build?.command ?? `racecheck ${shellWords(settings.repeatArguments)}`;
}
