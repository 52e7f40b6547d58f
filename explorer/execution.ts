/** What a run shows: one schedule of a search, or a suite's own run. */
import { DeadlockFindings } from '../detectors/deadlock-findings.js';
import { Describer } from '../detectors/describer.js';
import {
  type Finding,
  isExit,
  isLivelock,
  replacedIds,
  type Schedule,
} from '../detectors/findings.js';
import { RaceFindings } from '../detectors/race-findings.js';
import type { Edition } from '../instrumentation/events/edition.js';
import { VmInspector } from '../vm/inspection/vm-inspector.js';
import type { ProgramEnd } from '../vm/run-program.js';
import type { Repeatable, ScheduleSettings } from '../vm/search/repeatable.js';
import type { Output } from './schedule-host.js';
import { describeSteps } from './steps.js';
import type { Transcript } from './transcript.js';

/** A strategy throws this to give up a schedule that can show nothing new. */
export class Abandoned {}

export abstract class Observation {
  readonly describer: Describer;
  readonly races: RaceFindings;
  readonly deadlocks: DeadlockFindings;
  /** The ids of the failures that are exceptions which no thread caught. */
  readonly deaths = new Set<string>();

  /** `isKnown` tells the ids that have been reported, and need not be described in full again. */
  constructor(edition: Edition, isKnown?: (id: string) => boolean) {
    this.describer = new Describer(new VmInspector(), edition);
    this.deadlocks = new DeadlockFindings(this.describer);
    this.races = new RaceFindings(this.describer, (finding) => this.add(finding), isKnown);
  }

  abstract add(finding: Finding): void;
}

/** One schedule that has been run. It describes the VM, and so holds only until the next is. */
export class Execution extends Observation {
  end: ProgramEnd | { readonly outcome: 'abandoned' } = { outcome: 'abandoned' };
  /** Whether it was abandoned because its time was over. */
  wasOutOfTime = false;
  output: Output = [];
  private readonly byId = new Map<string, Finding>();
  /** How many moves had been made when each finding was first seen. */
  private readonly moveCounts = new Map<string, number>();

  constructor(
    readonly transcript: Transcript,
    readonly settings: ScheduleSettings,
    private readonly subject: Repeatable,
    isKnown?: (id: string) => boolean,
  ) {
    super(subject.vm.edition, isKnown);
  }

  /** In the order they were seen. */
  get findings(): Finding[] {
    return [...this.byId.values()];
  }

  /** Whether an exception was not caught, or a test failed. */
  get hasThrown(): boolean {
    return this.findings.some((finding) => finding.kind === 'failure' && !isExit(finding));
  }

  add(finding: Finding): void {
    const { id, kind } = finding;
    const known = this.byId.get(id);
    if (known?.kind === 'deadlock' && kind === 'lock-order') return;
    if (isLivelock(finding)) this.transcript.dropCircling();
    if (known?.kind !== kind) this.moveCounts.set(id, this.transcript.tellingCount);
    for (const replaced of replacedIds(finding)) this.byId.delete(replaced);
    this.byId.set(id, finding);
  }

  /** Returns whether it had such a finding. */
  drop(id: string): boolean {
    return this.byId.delete(id);
  }

  /** The finding as this schedule showed it, if it did. */
  like({ id, kind }: Pick<Finding, 'id' | 'kind'>): Finding | undefined {
    const finding = this.byId.get(id);
    return finding?.kind === kind ? finding : undefined;
  }

  scheduleOf({ id }: Finding, origin: Pick<Schedule, 'number' | 'strategy'>): Schedule {
    const { transcript, subject, describer, settings } = this;
    const script = {
      entries: transcript.entries(),
      chores: [...subject.rounds],
      racyAccesses: subject.racyAccesses,
      ...settings,
      ...(subject.within && { within: subject.within }),
    };
    return {
      ...origin,
      ...describeSteps(transcript, this.moveCounts.get(id) ?? 0, describer, (thread) =>
        subject.owns(thread),
      ),
      script,
    };
  }
}
