/** `racecheck init`: writes the settings of a new gate, and says what else it takes. */
import fs from 'node:fs';
import { writeReportFile } from '../files/report-file.js';
import { findSettingsFile, SETTINGS_FILE } from '../options/project-settings.js';
import { writeStdout } from '../terminal.js';
import { UserError } from '../user-error.js';

const NEW_GATE = `{
  "gate": "own",
  "failOn": ["data-race", "deadlock", "failure", "unchecked"]
}
`;

const GRADLE_FILES = ['build.gradle', 'build.gradle.kts', 'settings.gradle', 'settings.gradle.kts'];
const REPORTS = '--html .racecheck/report.html --sarif .racecheck/races.sarif';

function checkCommand(): string {
  if (fs.existsSync('pom.xml')) return `racecheck mvn ${REPORTS} --batch-mode test`;
  if (GRADLE_FILES.some((file) => fs.existsSync(file))) return `racecheck gradle ${REPORTS} test`;
  return `racecheck test ${REPORTS} -cp CLASS_PATH`;
}

export function initCommand(): void {
  const existing = findSettingsFile();
  if (existing !== undefined) {
    throw new UserError(
      `${existing} exists already and is left as it is; a new gate has these keys:`,
      NEW_GATE.trim().split('\n'),
    );
  }
  writeReportFile(SETTINGS_FILE, NEW_GATE);
  writeStdout(`Wrote ${SETTINGS_FILE}; commit it. A run now fails for a finding in your own code,
and for a pass that checked little. Findings in libraries are listed, and fail nothing.

Add this line to .gitignore:
  .racecheck/

Add this step to CI, and keep the two reports:
  ${checkCommand()}

To accept the findings that you have today, run "racecheck baseline" after a first run, and add
"baseline": "racecheck-baseline.txt" to ${SETTINGS_FILE}.
`);
}
