/** The leader's hold on one job. A job's output is printed in one piece when it ends. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { countsLine } from '../../instrumentation/events/test-progress.js';
import type { Ending } from '../../reports/run-report.js';
import { ENTRY_SCRIPT } from '../installation.js';
import type { Share } from '../options/search-options.js';
import { printNote, writeStderr, writeStdout } from '../terminal.js';
import { JOB_COMMAND, JobFiles, type JobState } from './job-files.js';
import type { RunGroup } from './run-group.js';

export type EndedJob = JobState & { readonly ending: Ending };

const NEWLINE = Buffer.from('\n');

/** Shutdown hooks may print after the line of counts. */
function withoutCounts(output: Buffer, { counts }: JobState): Buffer {
  if (counts === undefined) return output;
  const line = `${countsLine(counts)}\n`;
  const at = output.lastIndexOf(line);
  return at < 0
    ? output
    : Buffer.concat([output.subarray(0, at), output.subarray(at + line.length)]);
}

function inWholeLines(output: Buffer): Buffer {
  const isWhole = output.length === 0 || output.at(-1) === NEWLINE[0];
  return isWhole ? output : Buffer.concat([output, NEWLINE]);
}

export class JobProcess {
  readonly files: JobFiles;
  private readonly name: string;

  constructor(
    private readonly group: RunGroup,
    private readonly job: Share,
  ) {
    this.files = new JobFiles(group, job[0]);
    this.name = `job ${job.join(' of ')}`;
  }

  /** `words` are the leader's command line after `test`. */
  async run(words: readonly string[]): Promise<EndedJob> {
    const { group, job, files } = this;
    const typed = ['test', '--job', job.join('/'), ...words];
    const streams = [files.stdout, files.stderr].map((file) => fs.openSync(file, 'a'));
    const child = spawn(
      process.execPath,
      [ENTRY_SCRIPT, JOB_COMMAND, group.folder, String(job[0]), ...typed],
      { stdio: ['ignore', ...streams] },
    );
    streams.forEach((descriptor) => fs.closeSync(descriptor));
    const [code, signal] = await once(child, 'exit');
    const state = files.read();
    this.printOutput(state);
    return { ...state, ending: state.ending ?? this.lost(signal ?? `the status ${code}`, state) };
  }

  private printOutput(state: JobState): void {
    const stdout = inWholeLines(withoutCounts(fs.readFileSync(this.files.stdout), state));
    const stderr = inWholeLines(fs.readFileSync(this.files.stderr));
    if (stdout.length + stderr.length === 0) return;
    printNote(`the output of ${this.name}:`);
    writeStdout(stdout);
    writeStderr(stderr);
  }

  private lost(cause: string, { running = [] }: JobState): Ending {
    const message = `${this.name} ended with ${cause} before its tests did`;
    const advice = cause === 'SIGKILL' ? ['If memory ran out, use fewer jobs.'] : [];
    const details = [...running.map((test) => `It was running ${test}.`), ...advice];
    return { outcome: 'error', message, details };
  }
}
