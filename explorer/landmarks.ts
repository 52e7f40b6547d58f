import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import type { JavaThread } from '../vm/threads/java-thread.js';
import type { Choice, Scheduler, Slice } from '../vm/threads/scheduler.js';

/** Landmarks lie this much further apart each time, so a run of any length has few. */
const SPACING = 1.1;

/** Notes where some of a run's thread switches were, so that a replay can tell where it departs. */
export class Landmarks implements Scheduler {
  readonly noted: [switchNumber: number, where: string, line: string][] = [];
  private switches = 0;
  private next = 1;

  constructor(private readonly scheduler: Scheduler) {}

  choose(choice: Choice, candidates: readonly ThreadRecord[]): number {
    const index = this.scheduler.choose(choice, candidates);
    const thread = candidates[index] as JavaThread;
    if (!thread.system && ++this.switches >= this.next) this.note(thread);
    return index;
  }

  slice(work: number): Slice {
    return this.scheduler.slice(work);
  }

  beginWork(isNewCode: boolean): boolean {
    return this.scheduler.beginWork(isNewCode);
  }

  private note(thread: JavaThread): void {
    this.next = this.switches * SPACING;
    const frame = thread.suspended.at(-1)?.place.applicationPlace?.site?.frame();
    const name = thread.object?.$name ? `thread "${thread.name()}"` : 'a new thread';
    if (frame === undefined) this.noted.push([this.switches, name, '']);
    else
      this.noted.push([
        this.switches,
        `${name} in ${frame.class}.${frame.method}`,
        `${frame.file}:${frame.line}`,
      ]);
  }
}
