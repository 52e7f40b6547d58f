/** Names the pattern behind a deadlock. No diagnosis is better than a wrong one. */
import type { Diagnosis, StuckThread } from '../findings.js';

/** The methods of `java.util.concurrent` and `Object` that a thread's code can go on to call. */
export type SignalsOf = (thread: StuckThread) => readonly string[];

interface Blocking {
  /** Matches the JDK's method that the application has called, as `class.method`. */
  readonly call: RegExp;
  readonly what: string;
  /** Matches the calls that end such a wait. */
  readonly endedBy: RegExp;
}

const FUTURE = /(?:Future\w*|Task|ExecutorService|Pool)\.(?:get|join|invoke\w*)$/;
const BLOCKINGS: readonly Blocking[] = [
  { call: FUTURE, what: 'for a future', endedBy: /^complete/ },
  { call: /(?:Queue|Deque)\.take/, what: 'to take from a queue', endedBy: /^(?:put|offer|add)/ },
  {
    call: /(?:Queue|Deque)\.(?:put|transfer)/,
    what: 'for room in a queue',
    endedBy: /^(?:take|poll|drainTo|remove)/,
  },
  { call: /CountDownLatch\.await$/, what: 'for a latch', endedBy: /^countDown$/ },
  { call: /CyclicBarrier\.await$/, what: 'at a barrier', endedBy: /^await$/ },
  { call: /Semaphore\.acquire/, what: 'for a permit', endedBy: /^release$/ },
  { call: /ConditionObject\.await/, what: 'for a signal', endedBy: /^signal/ },
  { call: /^java\.lang\.Object\.wait/, what: 'to be notified', endedBy: /^notify/ },
  { call: /^java\.util\.stream\./, what: 'for a parallel stream', endedBy: /^$/ },
];
const RUNS_TASK = /^java\.util\.concurrent\.(?:FutureTask|ForkJoinTask|CompletableFuture)/;

/** The threads of the first cycle in the waits-for graph, each waiting for the next. */
function cycleOf(threads: readonly StuckThread[]): StuckThread[] {
  const byName = new Map<string | null, StuckThread>(threads.map((each) => [each.thread, each]));
  for (const start of threads) {
    const path: StuckThread[] = [];
    let next: StuckThread | undefined = start;
    for (; next !== undefined && !path.includes(next); next = byName.get(next.waitsFor.heldBy)) {
      path.push(next);
    }
    if (next !== undefined) return path.slice(path.indexOf(next));
  }
  return [];
}

function blockingCall({ stack }: StuckThread): string {
  const frame = stack[stack.findIndex(({ jdk }) => !jdk) - 1];
  return frame === undefined ? '' : `${frame.class}.${frame.method}`;
}

function blockingOf(thread: StuckThread): Blocking | undefined {
  return BLOCKINGS.find(({ call }) => call.test(blockingCall(thread)));
}

function waitsForLock(thread: StuckThread): boolean {
  const { kind, heldBy } = thread.waitsFor;
  return heldBy !== null && (kind === 'monitor' || (kind === 'park' && !blockingOf(thread)));
}

function awaitedName({ awaitedLock, waitsFor }: StuckThread): string {
  return awaitedLock ?? waitsFor.target ?? 'a lock';
}

function lockCycle(cycle: readonly StuckThread[]): Diagnosis {
  const waits = cycle.map((each) => `"${each.thread}" needs ${awaitedName(each)}`);
  return {
    pattern: 'lock-cycle',
    cause: `Locks are taken in conflicting orders: ${waits.join(' and ')}, and each holds the lock that the next one needs.`,
    fix: 'Take the locks in one fixed order everywhere, or release one before taking the next.',
  };
}

function lockUpgrade(thread: StuckThread): Diagnosis | undefined {
  if (!thread.holds.includes(`${thread.waitsFor.target} (read)`)) return undefined;
  return {
    pattern: 'lock-upgrade',
    cause: `"${thread.thread}" asks for the write lock while it holds the read lock, and so waits for itself.`,
    fix: 'Release the read lock first, and test again once the write lock is held.',
  };
}

function diagnoseCycle(cycle: readonly StuckThread[]): Diagnosis | undefined {
  if (cycle.length === 0) return undefined;
  if (cycle.every(waitsForLock)) return cycle.length > 1 ? lockCycle(cycle) : lockUpgrade(cycle[0]);
  if (!cycle.every(({ waitsFor }) => waitsFor.kind === 'class-initialization')) return undefined;
  const targets = cycle.map(({ waitsFor }) => waitsFor.target).join(' and ');
  return {
    pattern: 'initialization-cycle',
    cause: `The static initializers of ${targets} need each other, and different threads started them.`,
    fix: 'Move what they share into a class of its own, or initialize them before the threads start.',
  };
}

/** What `holder` waits for, if `blocked` could bring it about. Another may just queue behind it. */
function awaitedFrom(
  blocked: StuckThread,
  holder: StuckThread,
  signalsOf: SignalsOf,
): string | undefined {
  const { kind, heldBy } = holder.waitsFor;
  if (kind === 'join') return heldBy === blocked.thread ? `for "${heldBy}" to end` : undefined;
  const blocking = blockingOf(holder);
  if (blocking === undefined) return undefined;
  const isTask = blocked.stack.some((frame) => RUNS_TASK.test(frame.class));
  const awaitsTask = /future|stream/.test(blocking.what);
  const canEnd = signalsOf(blocked).some((name) => blocking.endedBy.test(name));
  return canEnd || (awaitsTask && isTask) ? blocking.what : undefined;
}

function waitHoldingLock(
  threads: readonly StuckThread[],
  signalsOf: SignalsOf,
): Diagnosis | undefined {
  for (const blocked of threads.filter(waitsForLock)) {
    const holder = threads.find(({ thread }) => thread === blocked.waitsFor.heldBy);
    const awaited = holder && awaitedFrom(blocked, holder, signalsOf);
    if (holder === undefined || awaited === undefined) continue;
    const at = holder.holds.findIndex((lock) => lock === blocked.waitsFor.target);
    const lock = holder.takenLocks?.[at]?.name ?? awaitedName(blocked);
    return {
      pattern: 'wait-holding-lock',
      cause: `"${holder.thread}" waits ${awaited} while it holds ${lock}. "${blocked.thread}", which could end that wait, needs the lock first.`,
      fix: `Release ${lock} before waiting: move the wait out of the locked code.`,
    };
  }
  return undefined;
}

export function diagnoseDeadlock(
  threads: readonly StuckThread[],
  signalsOf: SignalsOf,
): Diagnosis | undefined {
  return diagnoseCycle(cycleOf(threads)) ?? waitHoldingLock(threads, signalsOf);
}
