/** A JVM whose findings its group's leader reports. Its output and exit status stay the program's. */
import { randomUUID } from 'node:crypto';
import { CommanderError } from 'commander';
import type { BuildMark, Ending, RunReport } from '../../reports/run-report.js';
import { exitStatusOf } from '../exit-status.js';
import { FILE_FORMATS } from '../files/formats.js';
import type { RunOptions } from '../options/run-options.js';
import type { Variation } from '../run/execute.js';
import { printError } from '../terminal.js';
import { UserError } from '../user-error.js';
import type { MemberOutcome } from './journal.js';
import type { RunGroup } from './run-group.js';

const STOP_POLL_MS = 200;
/** The leader writes the reports, and its timeout is that of the whole group. */
const LEADERS_OWN = [...FILE_FORMATS, 'trace', 'traceOmit', 'timeout'];

function outcomeOf({ number }: RunReport, ending: Ending): MemberOutcome {
  if (ending.outcome === 'error')
    return { kind: 'error', message: ending.message, details: ending.details };
  if (number === undefined)
    return { kind: 'error', message: 'its run could not be stored', details: [] };
  if (ending.outcome === 'interrupted') return { kind: 'stopped' };
  return { kind: ending.outcome === 'exited' ? 'checked' : 'cut-short' };
}

export class Member {
  private isEnrolled = false;
  private hasOutcome = false;

  constructor(
    readonly group: RunGroup,
    private readonly id: string = randomUUID(),
  ) {}

  get mark(): BuildMark {
    return { ...this.group.terms.build, memberOf: this.group.terms.id };
  }

  /** As a JVM of a build's tests. */
  enrol(task = process.cwd()): void {
    if (this.isEnrolled) return;
    this.isEnrolled = true;
    this.group.journal.append({ type: 'test-jvm', jvm: this.id, pid: process.pid, task });
  }

  optionsFrom(options: RunOptions): RunOptions {
    const cleared = Object.fromEntries(LEADERS_OWN.map((name) => [name, undefined]));
    return { ...options, ...cleared, db: this.group.terms.options.db, progress: false };
  }

  /** From here on, the member stops when the leader does. */
  variation(settings: Variation['settings']): Variation {
    this.followLeader();
    return {
      settings,
      group: this.group.folder,
      audience: { found: () => {}, warned: (message) => this.warn(message) },
      finish: async (log, result) => {
        const report = log.finish(result);
        const ending = report.ending ?? result.ending;
        this.record(outcomeOf(report, ending));
        if (ending.outcome === 'error') printError(ending.message, ending.details);
        return exitStatusOf(ending, [], []);
      },
    };
  }

  warn(message: string): void {
    this.group.journal.append({ type: 'warning', message });
  }

  /** The leader must hear of it, since a build tool may hide what its JVMs print. */
  refuse(error: unknown): void {
    const text = error instanceof Error ? error.message : String(error);
    const message = error instanceof CommanderError ? text.replace(/^error: /, '') : text;
    this.record({
      kind: 'error',
      message,
      details: error instanceof UserError ? error.details : [],
    });
  }

  record(outcome: MemberOutcome): void {
    this.hasOutcome = true;
    this.group.journal.append({ type: 'jvm-ended', jvm: this.id, outcome });
  }

  private followLeader(): void {
    const timer = setInterval(() => {
      if (!this.group.isStopping) return;
      clearInterval(timer);
      process.kill(process.pid, 'SIGTERM');
    }, STOP_POLL_MS).unref();
    // Otherwise a crash of ours would pass for a child that its parent has killed.
    process.once('exit', () => {
      if (!this.hasOutcome) this.refuse('racecheck stopped at an internal error');
    });
  }
}
