/**
 * A build tool keeps threads in the tests' JVM, which listen for its commands and watch its process.
 * They can be woken at any time, but would never wake a test. So they must not hide its deadlock.
 */
import type { Place } from '../../instrumentation/events/place.js';
import { isBuildToolClass } from '../../instrumentation/policy/build-tools.js';
import { callerOutsideJdk } from '../code/method-site.js';
import { allNonDaemonsAreHopeless } from '../threads/deadlock.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import { RunningTests } from './running-tests.js';

/** Whose is the innermost frame outside the JDK. */
function callerAt(place: Place | null): 'tool' | 'program' | 'jdk' {
  const caller = callerOutsideJdk(place);
  if (caller === undefined) return 'jdk';
  return isBuildToolClass(caller) ? 'tool' : 'program';
}

export function isToolThread({ startedAt }: JavaThread): boolean {
  return callerAt(startedAt) === 'tool';
}

/** The tool may also start threads to run tests on. Those are the program's while they do. */
function isWaitingToolThread(thread: JavaThread): boolean {
  if (thread.wait === null || !isToolThread(thread)) return false;
  return callerAt(thread.waitPlace) !== 'program';
}

export function* programThreads(vm: Vm): Generator<JavaThread> {
  for (const thread of vm.threads.live) if (!isWaitingToolThread(thread)) yield thread;
}

function canGoOn(thread: JavaThread): boolean {
  if (thread.wait === null || thread.vm.threads.io.waitsOnOutside(thread)) return true;
  return thread.deadline !== Infinity && !(thread.system && thread.daemon);
}

function isProgramStill(vm: Vm): boolean {
  for (const thread of programThreads(vm)) if (canGoOn(thread)) return false;
  return true;
}

/** Between tests, the program does wait for the tool, which hands it the next ones. */
function testWaitsInItsOwnCode(vm: Vm): boolean {
  const tests = vm.service(RunningTests);
  const inTests = [...vm.threads.live].filter(
    (thread) => tests.isInMethod(thread) || tests.openedBy(thread)?.isClass === false,
  );
  return inTests.length > 0 && inTests.every(({ waitPlace }) => callerAt(waitPlace) !== 'tool');
}

/** Asked when no thread is runnable. */
export function isTestStuckBesideTool(vm: Vm): boolean {
  const isStuck = isProgramStill(vm) || allNonDaemonsAreHopeless(programThreads(vm));
  return isStuck && testWaitsInItsOwnCode(vm);
}
