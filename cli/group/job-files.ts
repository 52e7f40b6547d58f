/** What a job of `racecheck test --jobs` leaves in its group's folder: its output, and its state. */
import fs from 'node:fs';
import path from 'node:path';
import type { TestProgress } from '../../instrumentation/events/test-progress.js';
import type { Ending } from '../../reports/run-report.js';
import type { RunGroup } from './run-group.js';

/** `racecheck test-job GROUP NUMBER test ARGS...` is one job. */
export const JOB_COMMAND = 'test-job';

export interface JobState extends TestProgress {
  /** The ids of its new findings. */
  readonly found?: readonly string[];
  /** Absent while it runs, and if it was killed. */
  readonly ending?: Ending;
  /** Why it ran no test. That is an error only if no other job ran one either. */
  readonly idleReason?: string;
}

export class JobFiles {
  readonly stdout: string;
  readonly stderr: string;
  private readonly state: string;

  constructor({ folder }: RunGroup, number: number) {
    const stem = path.join(folder, `job-${number}`);
    this.stdout = `${stem}.out`;
    this.stderr = `${stem}.err`;
    this.state = `${stem}.json`;
  }

  read(): JobState {
    return fs.existsSync(this.state) ? JSON.parse(fs.readFileSync(this.state, 'utf8')) : {};
  }

  /** The leader reads at any time, and must never see half a file. */
  update(change: JobState): void {
    const draft = `${this.state}.new`;
    fs.writeFileSync(draft, JSON.stringify({ ...this.read(), ...change }));
    fs.renameSync(draft, this.state);
  }
}
