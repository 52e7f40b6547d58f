/**
 * Tells the pipeline when the running thread is the sole one: every other thread, present or future,
 * comes after all that it does now. A future thread does since it is started by this one. The JDK's
 * threads that wait for cleared references do since a collection orders all threads before them.
 */
import { startsTimekeeper } from '../../instrumentation/policy/test-harness.js';
import { callerOutsideJdk, methodSitesOf } from '../code/method-site.js';
import type { Vm } from '../vm.js';
import type { JavaThread } from './java-thread.js';

function waitsForReferences({ wait, waitPlace }: JavaThread): boolean {
  if (wait === null || wait.kind === 'monitor' || waitPlace.applicationPlace !== null) return false;
  for (const { method } of methodSitesOf(waitPlace)) {
    if (method.name === 'waitForReferencePendingList') return true;
    if (method.owner.name === 'java/lang/ref/ReferenceQueue') return true;
  }
  return false;
}

/** The innermost code outside the JDK that led to its start tells. */
function onlyKeepsTime({ startedAt }: JavaThread): boolean {
  return startsTimekeeper(callerOutsideJdk(startedAt) ?? '');
}

export class SoleThread {
  /** The live threads that the JDK did not start for itself, less those that only keep time. */
  private readonly programThreads = new Set<JavaThread>();
  private readonly systemThreads = new Set<JavaThread>();

  constructor(private readonly vm: Vm) {}

  added(thread: JavaThread): void {
    if (thread.system) this.systemThreads.add(thread);
    else if (!onlyKeepsTime(thread)) this.programThreads.add(thread);
  }

  removed(thread: JavaThread): void {
    this.systemThreads.delete(thread);
    this.programThreads.delete(thread);
  }

  sliceBegins(thread: JavaThread): void {
    const isSole = this.programThreads.size === 1 && this.isSole(thread);
    if (isSole !== thread.isSole) this.vm.sync.setSole(thread, isSole);
  }

  /** Something has happened, during the thread's slice, after which it may not be the sole one. */
  end(thread: JavaThread | null): void {
    if (thread?.isSole) this.vm.sync.setSole(thread, false);
  }

  private isSole(thread: JavaThread): boolean {
    const { pipeline, journal, host } = this.vm;
    // A signal's handler, and the shutdown hooks that it starts, come after no thread.
    if (!pipeline.exemptsSoleThread || journal?.hasCheckpoint || host.passesSignals) return false;
    if (!this.programThreads.has(thread) || thread.transaction !== null) return false;
    for (const other of this.systemThreads) if (!waitsForReferences(other)) return false;
    return true;
  }
}
