/** The edge that a pool promises from a task's submission to its run, whatever its queue does. */
import { SyncVariable } from '../../instrumentation/events/holder.js';
import type { Reference } from '../heap/values.js';
import type { JavaThread } from '../threads/java-thread.js';

export class Submissions extends SyncVariable {
  /** How many of the task's submissions no worker has taken yet. */
  pending = 0;

  constructor() {
    super('submission', null);
  }
}

export function noteSubmission(thread: JavaThread, task: Reference): void {
  if (task === null) return;
  const submissions = (task.notes().submissions ??= new Submissions());
  submissions.pending++;
  thread.vm.sync.release(thread, submissions);
}

/** Returns the task's submissions, if one of them was pending. */
export function withdrawSubmission(task: Reference): Submissions | undefined {
  const submissions = task?.header?.submissions;
  if (!submissions?.pending) return undefined;
  submissions.pending--;
  return submissions;
}

/** A task that was put straight into the pool's queue has only that queue's edges, so they all count. */
export function takeSubmission(worker: JavaThread, task: Reference): void {
  const submissions = withdrawSubmission(task);
  if (submissions === undefined) worker.vm.sync.learnWithheld(worker);
  else worker.vm.sync.acquire(worker, submissions);
}
