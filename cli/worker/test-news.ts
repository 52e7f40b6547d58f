/** What the VM tells of tests, as plain data for the main thread. */
import { Describer } from '../../detectors/describer.js';
import type { TestThread, UncheckedTest } from '../../reports/run-report.js';
import { frameText } from '../../reports/wording/findings.js';
import { VmInspector } from '../../vm/inspection/vm-inspector.js';
import type { Obstacle } from '../../vm/testing/test-scope.js';
import type { ThreadPosition } from '../../vm/testing/unfinished-tests.js';
import { describeWait } from '../../vm/threads/deadlock.js';
import type { JavaThread } from '../../vm/threads/java-thread.js';

export function uncheckedTestOf(test: string, { reason, place }: Obstacle): UncheckedTest {
  const stack = new Describer(new VmInspector()).stack(place);
  return { test, reason, details: stack.map((frame) => `at ${frameText(frame)}`) };
}

function stateOf(thread: JavaThread, describer: Describer): string {
  if (thread.wait === null) return 'running';
  if (thread.wait.kind === 'sleep') return 'sleeping';
  const { kind, heldBy } = describeWait(thread);
  if (kind === 'io') return 'waiting for input or output';
  return heldBy === null ? 'waiting' : `waiting for thread "${describer.thread(heldBy)}"`;
}

export function testThreadsOf(positions: readonly ThreadPosition[]): TestThread[] {
  const describer = new Describer(new VmInspector());
  return positions.map(({ thread, place }) => ({
    thread: describer.thread(thread),
    state: stateOf(thread, describer),
    stack: describer.stack(place),
  }));
}
