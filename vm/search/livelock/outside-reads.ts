/**
 * The calls by which a program learns what is in no state of its own: the time, files, other processes,
 * and what the collector has found. A loop that makes one may end, however often its state repeats.
 */
import { Mode } from '../../../instrumentation/events/mode.js';
import type { Place } from '../../../instrumentation/events/place.js';
import { Flag } from '../../classfile/access-flags.js';
import type { MethodSite } from '../../code/method-site.js';
import type { Entry, Method } from '../../loading/method.js';
import { isToolThread } from '../../testing/tool-threads.js';
import type { JavaThread } from '../../threads/java-thread.js';

const CLOCKS = /^java\/lang\/System\.(?:nanoTime|currentTimeMillis)$|VM\.getNanoTimeAdjustment$/;
const OUTSIDE_NATIVES =
  /^(?:java\/(?:io|net|util\/zip)\/|(?:com\/)?sun\/(?:nio|net|management)\/|jdk\/internal\/perf\/|java\/lang\/(?:Process|Runtime\.))/;
const OUTPUT = /^java\/io\/FileOutputStream\.write/;
const COLLECTED =
  /^java\/lang\/ref\/(?:(?:Soft)?Reference\.(?:get|refersTo)|ReferenceQueue\.(?:poll|remove))$/;
const TIMED_WAITERS = /^java\/(?:lang\/Thread$|util\/concurrent\/(?!atomic\/))/;
/** A `long` among the parameters. */
const TAKES_TIME = /^\((?:L[^;]*;|[^L)])*J/;

/** The JDK's timed waits read the clock only to tell how much of the timeout is left. */
export function isInTimedWait({ site }: Place): boolean {
  const method = (site as Partial<MethodSite> | null)?.method;
  if (!method?.owner.jdk) return false;
  return TIMED_WAITERS.test(method.owner.name) && TAKES_TIME.test(method.descriptor);
}

/** False for the JDK's own threads, and for a build tool's while they run no test. */
export function worksForProgram(thread: JavaThread, place: Place | undefined): boolean {
  return !thread.system && (Boolean(place?.applicationPlace) || !isToolThread(thread));
}

/** Which calls of the method count, if any do. */
function callsThatRead(method: Method): ((caller: Place) => boolean) | undefined {
  const key = `${method.owner.name}.${method.name}`;
  if (CLOCKS.test(key)) return (caller) => !isInTimedWait(caller);
  if (COLLECTED.test(key)) return (caller) => caller.mode === Mode.application;
  const reads = method.has(Flag.native) && OUTSIDE_NATIVES.test(key) && !OUTPUT.test(key);
  return reads ? () => true : undefined;
}

export class OutsideReads {
  /** It only grows. */
  count = 0;

  /** Returns `entry` itself for a method that reads nothing outside. */
  counting(method: Method, entry: Entry): Entry {
    const reads = method.owner.jdk ? callsThatRead(method) : undefined;
    if (reads === undefined) return entry;
    return (thread, caller, ...words) => {
      if (reads(caller) && worksForProgram(thread, caller)) this.count++;
      return entry(thread, caller, ...words);
    };
  }
}
