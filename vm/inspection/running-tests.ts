/** Follows which tests are running. It is outside the program, so it orders none of its threads. */
import type { Place, Site } from '../../instrumentation/place.js';
import type { ThreadRecord } from '../../instrumentation/thread-record.js';
import { MethodSite } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Entry, Method } from '../loading/method.js';
import { afterCall } from '../threads/after-call.js';
import type { TestRole } from './test-methods.js';

export class RunningTests {
  /** As last called: an inherited test goes by the name of the class that it runs for. */
  private readonly names = new Map<Method, string>();
  private readonly running = new Map<ThreadRecord, string>();
  /** Its tests are taken to run until the next test method starts. */
  private lastFactory: string | undefined;
  private readonly testMethods = new WeakMap<Place, Method | null>();

  /** Wraps the entry of a test method. */
  following(method: Method, role: TestRole, entry: Entry): Entry {
    return (thread, caller, ...words) => {
      // A test that another calls is part of its caller.
      if (this.running.has(thread)) return entry(thread, caller, ...words);
      const cls = method.isStatic ? method.owner : (words[0] as HeapObject).cls;
      const name = `${cls.binaryName()}#${method.name}`;
      this.names.set(method, name);
      this.running.set(thread, name);
      this.lastFactory = role === 'factory' ? name : undefined;
      const result = entry(thread, caller, ...words);
      return afterCall(thread, caller, result, () => this.running.delete(thread));
    };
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
    if (this.names.size === 0) return undefined;
    if (this.running.size === 1) return [...this.running.values()][0];
    for (let each: ThreadRecord | null = thread; each !== null; each = each.startedBy) {
      const test = each.startedAt === null ? undefined : this.at(each.startedAt);
      if (test !== undefined) return test;
    }
    return this.lastFactory;
  }

  private isTest(site: Site): boolean {
    return site instanceof MethodSite && this.names.has(site.method);
  }
}
