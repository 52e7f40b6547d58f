/**
 * A test that needs what racecheck lacks is noted as not checked, and the run goes on. The thread
 * that met the obstacle gets an `Error`. Whether the program catches that changes nothing: the note
 * is kept here, outside it.
 */
import type { Place } from '../../instrumentation/events/place.js';
import { methodSitesOf } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import { JavaError } from '../java-error.js';
import type { JavaClass } from '../loading/java-class.js';
import { exceptionRecords } from '../reflection/exception-records.js';
import type { Env } from '../task.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import { RunningTests } from './running-tests.js';
import { isFrameworkClass } from './test-methods.js';
import type { Obstacle, TestScope } from './test-scope.js';

const LINK_ERROR = 'java.lang.UnsatisfiedLinkError';
/** A test that meets so many obstacles is trying again for ever. */
const MAX_MEETINGS = 10_000;

function errorMessage({ reason }: Obstacle): string {
  return `racecheck cannot check this test: ${reason}`;
}

/** The program's code that a framework calls while it is still looking for tests. */
function calledByFramework(place: Place): string | undefined {
  const methods = [...methodSitesOf(place)].map(({ method }) => method).reverse();
  const start = methods.findIndex(({ owner }) => isFrameworkClass(owner));
  const called = methods.find(
    ({ owner, hidden }, at) => at > start && !owner.jdk && !hidden && !isFrameworkClass(owner),
  );
  if (start < 0 || called === undefined) return undefined;
  const className = called.owner.binaryName();
  return called.name.startsWith('<') ? className : `${className}#${called.name}`;
}

export class UncheckedTests {
  /** Whether any obstacle has been met in a test, or any library refused. */
  isActive = false;
  /** The last obstacle that a thread shared by tests died of. Later tests may wait for it in vain. */
  fatal: Obstacle | undefined;
  private readonly byName = new Map<string, Obstacle>();
  private readonly byErrorMessage = new Map<string, Obstacle>();
  private lastSuspect: Obstacle | undefined;
  /** The classes that asked for a JNI library in their initializers. */
  private readonly suspectClasses = new Map<JavaClass, Obstacle>();
  private meetings = 0;

  constructor(private readonly vm: Vm) {}

  /** Returns what to throw in the program, or nothing if no test is behind this and the run must end. */
  meet({ thread, place }: Env, reason: string): JavaError | undefined {
    const obstacle = { reason, place };
    if (++this.meetings > MAX_MEETINGS || !this.blame(thread, obstacle)) return undefined;
    return this.errorFor(obstacle);
  }

  errorFor(obstacle: Obstacle): JavaError {
    this.byErrorMessage.set(errorMessage(obstacle), obstacle);
    return new JavaError('java/lang/Error', errorMessage(obstacle));
  }

  /** JNI has been refused with an `UnsatisfiedLinkError`, for which the program may be prepared. */
  suspect({ thread, place }: Pick<Env, 'thread' | 'place'>, obstacle: Obstacle): void {
    this.isActive = true;
    this.lastSuspect = obstacle;
    for (const scope of this.tests.servedBy(thread)) {
      scope.suspect = obstacle;
      scope.isSuspectElsewhere ||= scope.thread !== thread;
    }
    for (const { method } of methodSitesOf(place)) {
      if (method.name === '<clinit>') this.suspectClasses.set(method.owner, obstacle);
    }
  }

  mark(scope: TestScope, obstacle: Obstacle): void {
    scope.obstacle ??= obstacle;
    this.record(scope.name, obstacle);
  }

  /** A test has begun. If its class could not be set up in full, it is not checked either. */
  inherit(scope: TestScope, outer: TestScope | undefined): void {
    this.meetings = 0;
    if (outer?.obstacle !== undefined) this.mark(scope, outer.obstacle);
    this.inheritFrom(scope, scope.className);
  }

  inheritFrom(scope: TestScope, name: string): void {
    const obstacle = this.byName.get(name);
    if (obstacle !== undefined) this.mark(scope, obstacle);
  }

  noteFailure(scope: TestScope, exception: HeapObject): void {
    const obstacle = this.causeOf(exception) ?? scope.suspect;
    if (obstacle !== undefined) this.mark(scope, obstacle);
  }

  /**
   * To catch a `LinkageError` is to be prepared for it, and so is anything that the code under test
   * does. A test that swallows one with all other exceptions has only stopped short, and so has a
   * task whose executor is the one to catch it.
   */
  noteCatch(frame: Pick<Env, 'thread' | 'place'>, caught: JavaClass): void {
    const { thread } = frame;
    const obstacle = this.causeOf(thread.exception as HeapObject);
    if (obstacle === undefined) return;
    if (caught.isSubtypeOf(this.vm.classes.bootClass('java/lang/LinkageError'))) return;
    const [{ method }] = methodSitesOf(frame.place);
    if (method.name === '<clinit>') return;
    const isExecutors = method.owner.name.startsWith('java/util/concurrent/');
    for (const scope of this.tests.servedBy(thread)) {
      if (isExecutors || scope.isWrittenIn(method)) this.mark(scope, obstacle);
    }
  }

  /** The thread uses a class whose initializer has thrown `exception`, perhaps in an earlier test. */
  noteFailedClass(env: Env, cls: JavaClass, exception: HeapObject | undefined): void {
    const obstacle = exception && this.thrownIn(exception);
    const suspect = this.suspectClasses.get(cls);
    if (obstacle !== undefined) this.blame(env.thread, obstacle);
    else if (suspect !== undefined) this.suspect(env, suspect);
  }

  /** The thread dies of the exception. Returns whether that is the doing of a test's obstacle. */
  explainsDeath(thread: JavaThread, exception: HeapObject): boolean {
    const obstacle = this.causeOf(exception);
    if (obstacle === undefined) return this.tests.ownerOf(thread)?.obstacle !== undefined;
    if (!this.blame(thread, obstacle) && ![...this.byName.values()].includes(obstacle))
      return false;
    const owner = this.tests.ownerOf(thread);
    if (owner === undefined || owner.isClass) this.fatal = obstacle;
    return true;
  }

  /** The obstacle that the exception, or one of its causes, comes from. */
  causeOf(exception: HeapObject): Obstacle | undefined {
    if (!this.isActive) return undefined;
    const isLinkError = exceptionRecords(exception).some(({ type }) => type === LINK_ERROR);
    return this.thrownIn(exception) ?? (isLinkError ? this.lastSuspect : undefined);
  }

  get count(): number {
    return this.byName.size;
  }

  record(name: string, obstacle: Obstacle): void {
    this.isActive = true;
    if (this.byName.has(name)) return;
    this.byName.set(name, obstacle);
    this.vm.host.testUnchecked?.(name, obstacle);
  }

  private get tests(): RunningTests {
    return this.vm.service(RunningTests);
  }

  /** A wrapper may keep only the text of what it wraps. */
  private thrownIn(exception: HeapObject): Obstacle | undefined {
    const messages = exceptionRecords(exception).map(({ message }) => message);
    const isAmongThem = (wanted: string): boolean =>
      messages.some((each) => each?.includes(wanted));
    return [...this.byErrorMessage].find(([message]) => isAmongThem(message))?.[1];
  }

  /** Marks the tests that the thread works for. Returns false if there is none. */
  private blame(thread: JavaThread, obstacle: Obstacle): boolean {
    const scopes = this.tests.servedBy(thread);
    for (const scope of scopes) this.mark(scope, obstacle);
    if (scopes.length > 0) return true;
    const name = calledByFramework(obstacle.place) ?? this.tests.starterOf(thread);
    if (name !== undefined) this.record(name, obstacle);
    return name !== undefined;
  }
}
