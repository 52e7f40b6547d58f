/** Watches a replay: whether it shows its finding, and whether it keeps to its schedule. */
import { type Finding, isProven, replacedIds } from '../../detectors/findings.js';
import type { Course, Ending } from '../../reports/run-report.js';
import type { ReplayFile } from '../files/replay-file.js';
import { printNote, printWarning } from '../terminal.js';
import { searchFor } from './second-search.js';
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
const NEEDS_BUILD =
  "The code has changed, or the finding needs the build's other tests: run the build again.";

function hasRunItsCourse({ outcome }: Ending): boolean {
  return ['exited', 'deadlock', 'halted'].includes(outcome);
}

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
    const { schedule, isFromBuild } = this.replay;
    const search = (): JobRunner => {
      const isWanted = (finding: Finding): boolean => this.isWanted(finding);
      return searchFor(isWanted, schedule?.script.maxDelayMillis, job, watcher, stop);
    };
    const isBlind = isFromBuild === true && schedule === undefined;
    if (isBlind)
      printNote("the build's schedule cannot be repeated without it, so this is a search");
    let runner = isBlind ? search() : new Supervisor({ ...job, replay: schedule }, watcher, stop);
    const conclude = async (): Promise<RunResult> => {
      const first = await runner.result;
      if (isBlind) return { ...first, ending: this.verdictOfSearch(first.ending) };
      if (!isFromBuild || this.isShown || stop.aborted || !hasRunItsCourse(first.ending))
        return { ...first, ending: this.verdict(first) };
      printNote('the recorded schedule does not show it, so the test is searched again');
      const second = await (runner = search()).result;
      const isSettled = this.isShown || !hasRunItsCourse(second.ending);
      return { ...second, ending: isSettled ? second.ending : this.verdict(first) };
    };
    return {
      result: conclude().then((result) => ({
        ...result,
        course: { ...result.course, isPartial: true },
      })),
      shutDown: () => runner.shutDown(),
    };
  }

  /** Without the schedule, not finding it proves nothing. */
  private verdictOfSearch(ending: Ending): Ending {
    if (this.isShown || !hasRunItsCourse(ending)) return ending;
    const message = `a search of its tests does not show ${this.replay.id}`;
    return { outcome: 'error', message, details: [NEEDS_BUILD] };
  }

  private isWanted(finding: Finding): boolean {
    const { id, kind } = this.replay;
    const isSame = finding.id === id || replacedIds(finding).includes(id);
    return isSame && (finding.kind === kind || isProven(finding));
  }

  /** A replay that left its schedule has not checked it, unless it shows the finding all the same. */
  private verdict({ ending, course, divergence }: RunResult): Ending {
    const { id, landmarks = [], isFromBuild } = this.replay;
    if (!hasRunItsCourse(ending)) return ending;
    const where = divergence ?? firstDifference(landmarks, course?.landmarks ?? [], ending);
    if (where === undefined) {
      if (!this.isShown) printNote(`the schedule was followed, and does not show ${id} any more`);
      return ending;
    }
    const message = `the replay diverged ${where}`;
    const details = [isFromBuild ? NEEDS_BUILD : 'The program, its input or the JDK has changed.'];
    if (!this.isShown) return { outcome: 'error', message, details };
    printWarning(message);
    return ending;
  }
}
