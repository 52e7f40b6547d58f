/** Wraps the methods whose calls show that a test begins or ends. */
import type { HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import type { Entry, Method } from '../loading/method.js';
import { afterCall } from '../threads/after-call.js';
import type { JavaThread } from '../threads/java-thread.js';
import { type EventReader, eventReaderOf, type FrameworkEvent } from './framework-events.js';
import { RunningTests } from './running-tests.js';
import { expectsException, type TestRole, testRoleOf } from './test-methods.js';
import type { TestScope } from './test-scope.js';
import { UncheckedTests } from './unchecked-tests.js';

const TESTNG_SKIP = 'org/testng/SkipException';

export function beginTest(thread: JavaThread, name: string, key: unknown): TestScope {
  const tests = thread.vm.service(RunningTests);
  const outer = tests.openedBy(thread);
  const scope = tests.open(thread, name, key);
  if (outer !== undefined) outer.hasInner = true;
  thread.vm.service(UncheckedTests).inherit(scope, outer);
  return scope;
}

function noteThrow(thread: JavaThread, scope: TestScope, method: Method, thrown: HeapObject): void {
  const { vm } = thread;
  vm.service(UncheckedTests).noteFailure(scope, thrown);
  if (vm.trial?.scope === scope && !expectsException(method)) vm.trial.fail(thread, thrown);
}

/** Where no framework has told of a test, as TestNG does not, its method's call is its scope. */
function watchingMethod(method: Method, role: TestRole, entry: Entry): Entry {
  return (thread, caller, ...words) => {
    const tests = thread.vm.service(RunningTests);
    // A test that another calls is part of its caller.
    if (tests.isInMethod(thread)) return entry(thread, caller, ...words);
    const className = (method.isStatic ? method.owner : (words[0] as HeapObject).cls).binaryName();
    const told = tests.ownerOf(thread);
    const name = role === 'feature' && told ? told.name : `${className}#${method.name}`;
    const scope = told ? null : beginTest(thread, role === 'fixture' ? className : name, null);
    tests.enterMethod(thread, method, role, name);
    return afterCall(thread, caller, entry(thread, caller, ...words), () => {
      tests.leaveMethod(thread);
      if (role === 'test') thread.vm.trial?.leftMethod(thread);
      if (scope === null) return;
      const { exception } = thread;
      if (exception !== null && exception.cls.name !== TESTNG_SKIP)
        noteThrow(thread, scope, method, exception);
      tests.close(scope);
    });
  };
}

/** Returns the scope that the event ends. */
function takeEvent(thread: JavaThread, event: FrameworkEvent): TestScope | undefined {
  const tests = thread.vm.service(RunningTests);
  const endedName = event.kind === 'end' ? event.name : undefined;
  const scope = tests.withKey(event.key ?? undefined) ?? tests.withName(endedName);
  if (event.kind === 'begin') {
    const isRepeat = scope !== undefined && scope === tests.openedBy(thread);
    if (event.name === undefined || isRepeat) return undefined;
    const begun = beginTest(thread, event.name, event.key);
    // Two frameworks may tell of one test, one after the other.
    if (event.isTitle) thread.vm.service(UncheckedTests).inheritFrom(begun, begun.name);
    return undefined;
  }
  if (scope && event.exception)
    thread.vm.service(UncheckedTests).noteFailure(scope, event.exception);
  // One listener may pass the event on to several others. The first to hear of it closes the scope.
  if (event.kind !== 'end' || scope === undefined || scope.endedBy !== undefined) return undefined;
  scope.endedBy = thread;
  return scope;
}

/** A scope stays open while the listeners hear of its end, so that they can ask about it. */
function watchingEvents(read: EventReader, entry: Entry): Entry {
  return (thread, caller, ...words) => {
    const [, first, second = null] = words as Reference[];
    // Kotlin resumes a suspending function by calling it again, with nulls.
    const event = first === null ? undefined : read(first, second);
    if (event && thread.vm.trial?.endsAt(thread, event)) return null;
    const ended = event && takeEvent(thread, event);
    const result = entry(thread, caller, ...words);
    if (ended === undefined) return result;
    return afterCall(thread, caller, result, () => thread.vm.service(RunningTests).close(ended));
  };
}

/** Returns `entry` itself for a method that has nothing to do with tests. */
export function watchingTests(method: Method, entry: Entry): Entry {
  const role = testRoleOf(method);
  if (role !== undefined) return watchingMethod(method, role, entry);
  const read = eventReaderOf(method);
  return read === undefined ? entry : watchingEvents(read, entry);
}
