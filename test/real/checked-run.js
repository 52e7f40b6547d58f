import fs from 'node:fs';
import path from 'node:path';
import { racecheck } from '../support/processes.js';

/** Runs a launch line under racecheck, and adds its JSON report to what the process gave. */
export async function checkedRun(launchLine, folder) {
  const json = path.join(folder, 'report.json');
  const run = await racecheck(['run', '--json', json, ...launchLine], { cwd: folder });
  if (!fs.existsSync(json)) throw new Error(`racecheck wrote no report:\n${run.stderr}`);
  return { ...run, report: JSON.parse(fs.readFileSync(json, 'utf8')) };
}
