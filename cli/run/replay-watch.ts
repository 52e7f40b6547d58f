/** Watches a replay: whether it shows its finding, and whether it keeps to its schedule. */
import { type Finding, isProven, replacedIds } from '../../detectors/findings.js';
import type { Course, Ending } from '../../reports/run-report.js';
import type { ReplayFile } from '../files/replay-file.js';
import { printNote, printWarning } from '../terminal.js';
import {
  type JobRunner,
  type Job,
  type RunObserver,
  type RunResult,
  Supervisor,
} from './supervisor.js';

type Landmarks = NonNullable<Course['landmarks']>;

/** A fix may save a run some thread switches, but hardly this share of them. */
const LEAST_SHARE_OF_SWITCHES = 0.5;

function placeText([, where, line]: Landmarks[number]): string {
  return line ? `${where} (${line})` : where;
}

function differenceText(expected: Landmarks[number], instead: string): string {
  return `by thread switch ${expected[0]}, which was to ${placeText(expected)}: ${instead}`;
}

/** Lines may move. A run that was cut short is compared as far as it got. */
function firstDifference(recorded: Landmarks, seen: Landmarks, ending: Ending): string | undefined {
  const at = seen.slice(0, recorded.length).findIndex(([, where], at) => where !== recorded[at][1]);
  if (at >= 0) return differenceText(recorded[at], `it was to ${placeText(seen[at])}`);
  const [expected, made] = [recorded, seen].map((landmarks) => landmarks.at(-1)?.[0] ?? 0);
  const endedEarly = ending.outcome === 'exited' && made < expected * LEAST_SHARE_OF_SWITCHES;
  return endedEarly ? differenceText(recorded[seen.length], 'the program had ended') : undefined;
}

export class ReplayWatch {
  isShown = false;

  constructor(private readonly replay: ReplayFile) {}

  start(job: Job, observer: RunObserver, stop: AbortSignal): JobRunner {
    const watcher = {
      started: () => observer.started(),
      warned: (message: string) => observer.warned(message),
      found: (finding: Finding): void => {
        this.isShown ||= this.isWanted(finding);
        observer.found(finding);
      },
    };
    const supervisor = new Supervisor({ ...job, replay: this.replay.schedule }, watcher, stop);
    return {
      result: supervisor.result.then((result) => ({
        ...result,
        ending: this.verdict(result),
        course: { ...result.course, isPartial: true },
      })),
      shutDown: () => supervisor.shutDown(),
    };
  }

  private isWanted(finding: Finding): boolean {
    const { id, kind } = this.replay;
    const isSame = finding.id === id || replacedIds(finding).includes(id);
    return isSame && (finding.kind === kind || isProven(finding));
  }

  /** A replay that left its schedule has not checked it, unless it shows the finding all the same. */
  private verdict({ ending, course, divergence }: RunResult): Ending {
    const { id, landmarks = [] } = this.replay;
    if (!['exited', 'deadlock', 'halted'].includes(ending.outcome)) return ending;
    const where = divergence ?? firstDifference(landmarks, course?.landmarks ?? [], ending);
    if (where === undefined) {
      if (!this.isShown) printNote(`the schedule was followed, and does not show ${id} any more`);
      return ending;
    }
    const message = `the replay diverged ${where}`;
    const details = ['The program, its input or the JDK has changed.'];
    if (!this.isShown) return { outcome: 'error', message, details };
    printWarning(message);
    return ending;
  }
}
