/** Follows which tests are running. It is outside the program, so it orders none of its threads. */
import type { Place, Site } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { MethodSite } from '../code/method-site.js';
import type { Method } from '../loading/method.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import type { TestRole } from './test-methods.js';
import { TestScope } from './test-scope.js';

export class RunningTests {
  /** As last called: an inherited test goes by the name of the class that it runs for. */
  private readonly names = new Map<Method, string>();
  /** The test method, or the fixture, that each thread is in. */
  private readonly methods = new Map<ThreadRecord, string>();
  /** Its tests are taken to run until the next test method starts. */
  private lastFactory: string | undefined;
  private readonly testMethods = new WeakMap<Place, Method | null>();
  /** In the order they were opened. */
  private scopes: readonly TestScope[] = [];

  constructor(private readonly vm: Vm) {}

  isInMethod(thread: ThreadRecord): boolean {
    return this.methods.has(thread);
  }

  get isAnyInMethod(): boolean {
    return this.methods.size > 0;
  }

  enterMethod(thread: ThreadRecord, method: Method, role: TestRole, name: string): void {
    if (role !== 'fixture' && [...this.methods.values()].includes(name))
      this.vm.threads.application.joinedTest(thread as JavaThread);
    this.names.set(method, name);
    this.methods.set(thread, name);
    this.lastFactory = role === 'factory' ? name : undefined;
  }

  leaveMethod(thread: ThreadRecord): void {
    this.methods.delete(thread);
  }

  open(thread: JavaThread, name: string, key: unknown): TestScope {
    const scope = new TestScope(name, key, thread);
    this.setScopes([...this.scopes, scope]);
    return scope;
  }

  /** A runner that fails may never tell of a test's end, so that comes with its class's at the latest. */
  close(scope: TestScope): void {
    const at = this.scopes.indexOf(scope);
    if (at < 0) return;
    const isLeftOver = (each: TestScope): boolean => scope.isClass && each.thread === scope.thread;
    const later = this.scopes.slice(at + 1).filter((each) => !isLeftOver(each));
    this.setScopes([...this.scopes.slice(0, at), ...later]);
    const { suite, trial, threads } = this.vm;
    suite?.testEnded(scope);
    if (trial?.scope === scope) trial.end(threads.current as JavaThread);
  }

  withKey(key: unknown): TestScope | undefined {
    return this.scopes.findLast((each) => each.key === key);
  }

  withName(name: string | undefined): TestScope | undefined {
    return this.scopes.findLast((each) => each.name === name);
  }

  /** The open scopes that have none open inside them. Several are open only in a parallel run. */
  get innermost(): TestScope[] {
    const { scopes } = this;
    return scopes.filter((scope, at) => !scopes.slice(at + 1).some((each) => scope.encloses(each)));
  }

  /** The last that this very thread has opened. */
  openedBy(thread: JavaThread): TestScope | undefined {
    return this.scopes.findLast((each) => each.thread === thread);
  }

  /** The scope whose result the thread is reporting. */
  reportedBy(thread: JavaThread): TestScope | undefined {
    return this.scopes.findLast((each) => each.endedBy === thread) ?? this.openedBy(thread);
  }

  /** The scope that the thread runs, or that has started it. */
  ownerOf(thread: JavaThread): TestScope | undefined {
    return this.openedBy(thread) ?? this.innermost.findLast((each) => each.owns(thread));
  }

  /** Whom the thread may be working for. One of a shared pool may be working for any running test. */
  servedBy(thread: JavaThread): TestScope[] {
    const owner = this.ownerOf(thread);
    if (owner !== undefined) return [owner];
    const { innermost } = this;
    const tests = innermost.filter(({ isClass }) => !isClass);
    return tests.length > 0 ? tests : innermost;
  }

  /** The test whose method is on this stack. */
  at(place: Place): string | undefined {
    if (this.names.size === 0) return undefined;
    let method = this.testMethods.get(place);
    if (method === undefined) {
      const site = [...place.sites()].findLast((each) => this.isTest(each));
      this.testMethods.set(place, (method = (site as MethodSite | undefined)?.method ?? null));
    }
    return method === null ? undefined : this.names.get(method);
  }

  /** For a thread with no test on its stack: the running test, or else the one that started it. */
  behind(thread: ThreadRecord): string | undefined {
    if (this.methods.size === 1) return [...this.methods.values()][0];
    // Some tests have no method that is known as one, and only their framework tells of them.
    const served = this.methods.size === 0 ? this.servedBy(thread as JavaThread) : [];
    if (served.length === 1 && !served[0].isClass) return served[0].name;
    return this.starterOf(thread) ?? this.lastFactory;
  }

  /** The test that started the thread, directly or not. */
  starterOf(thread: ThreadRecord): string | undefined {
    for (let each: ThreadRecord | null = thread; each !== null; each = each.startedBy) {
      const test = each.startedAt === null ? undefined : this.at(each.startedAt);
      if (test !== undefined) return test;
    }
    return undefined;
  }

  private setScopes(scopes: readonly TestScope[]): void {
    this.scopes = scopes;
    const running = [...new Set(this.innermost.map(({ name }) => name))];
    this.vm.host.testsChanged?.({ running });
  }

  private isTest(site: Site): boolean {
    return site instanceof MethodSite && this.names.has(site.method);
  }
}
