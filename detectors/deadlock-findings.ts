/** The deadlocks of one run: one for each cycle, unless the whole program comes to a halt on it. */
import type { StuckThreadRecord } from '../instrumentation/events/stuck-thread.js';
import { deadlockFinding } from './deadlock-finding.js';
import type { Describer } from './describer.js';
import type { Deadlock } from './findings.js';

function withTestsOf(deadlock: Deadlock, others: readonly Deadlock[]): Deadlock {
  const tests = [...new Set([deadlock, ...others].flatMap((each) => each.tests ?? []))];
  return tests.length > 0 ? { ...deadlock, tests } : deadlock;
}

function sharesThread(a: Deadlock, b: Deadlock): boolean {
  return a.threads.some(({ thread }) => b.threads.some((other) => other.thread === thread));
}

function sharesTest({ tests }: Deadlock, halt: Deadlock): boolean {
  return tests === undefined || tests.some((test) => halt.tests?.includes(test) ?? true);
}

/** The non-daemon threads and those that they wait for. Baselines hold the id that these make. */
function haltingOf(halted: readonly StuckThreadRecord[]): StuckThreadRecord[] {
  const halting = new Set(halted.filter(({ thread }) => !thread.daemon));
  for (const { heldBy } of halting) {
    const holder = halted.find(({ thread }) => thread === heldBy);
    if (holder !== undefined) halting.add(holder);
  }
  return [...halting];
}

/** The halt keeps its id, and gains the threads that only its cycles have. */
function including(halt: Deadlock, cycles: readonly Deadlock[]): Deadlock {
  const names = new Set(halt.threads.map(({ thread }) => thread));
  const others = cycles.flatMap(({ threads }) => threads).filter((each) => !names.has(each.thread));
  const diagnosis = [halt, ...cycles].find((each) => each.diagnosis)?.diagnosis;
  const cycleIds = [...new Set(cycles.map(({ id }) => id))].filter((id) => id !== halt.id);
  return {
    ...withTestsOf(halt, cycles),
    threads: [...halt.threads, ...others],
    ...(diagnosis && { diagnosis }),
    ...(cycleIds.length > 0 && { cycleIds }),
  };
}

export class DeadlockFindings {
  /** Cycles of other threads at the same instructions have one id. */
  private readonly cycles: Deadlock[] = [];

  constructor(private readonly describer: Describer) {}

  /** Describes the cycle at once, while its test still runs. */
  addCycle(threads: readonly StuckThreadRecord[]): Deadlock {
    const cycle = deadlockFinding(threads, this.describer);
    this.cycles.push(cycle);
    return cycle;
  }

  /** `halted` are the threads of a program that has ended in a deadlock. Its finding comes last. */
  findings(halted?: readonly StuckThreadRecord[]): Deadlock[] {
    const halt = halted && deadlockFinding(halted, this.describer, haltingOf(halted));
    const causes = halt ? this.causesOf(halt) : [];
    const byId = new Map<string, Deadlock>();
    for (const cycle of this.cycles.filter((each) => !causes.includes(each)))
      byId.set(cycle.id, withTestsOf(byId.get(cycle.id) ?? { ...cycle, outlived: true }, [cycle]));
    return halt ? [...byId.values(), including(halt, causes)] : [...byId.values()];
  }

  /**
   * A thread that waits for a future does not say whose result it needs. So a halt that has no cycle
   * among its own threads is put down to the cycles that its test has left.
   */
  private causesOf(halt: Deadlock): Deadlock[] {
    const own = this.cycles.filter((cycle) => sharesThread(cycle, halt));
    const causes = own.length > 0 ? own : this.cycles.filter((cycle) => sharesTest(cycle, halt));
    const ids = new Set([halt, ...causes].map(({ id }) => id));
    return this.cycles.filter(({ id }) => ids.has(id));
  }
}
