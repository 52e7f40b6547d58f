/** Turns a finding into rows. Keys without a column go to `details`. The caller holds a transaction. */
import {
  type DataRace,
  type Deadlock,
  type Failure,
  type RacingAccess,
  replacedIds,
  type Stack,
  type StuckThread,
  type ThreadOrigin,
} from '../../detectors/findings.js';
import type { JudgedFinding } from '../run-report.js';
import type { Tables, ThreadColumns } from './tables.js';

function writeStack(tables: Tables, findingId: number, stack: Stack): number {
  const stackId = tables.insert('stacks', { finding_id: findingId });
  stack.forEach((frame, depth) => {
    tables.insert('frames', {
      stack_id: stackId,
      depth,
      class: frame.class,
      method: frame.method,
      file: frame.file,
      line: frame.line,
      jdk: Number(frame.jdk),
      jar: frame.jar ?? null,
    });
  });
  return stackId;
}

function writeThread(
  tables: Tables,
  findingId: number,
  keys: ThreadOrigin & { stack: Stack },
): ThreadColumns {
  const { thread, stack, startedBy, startedAt, ...details } = keys;
  return {
    finding_id: findingId,
    thread,
    stack_id: writeStack(tables, findingId, stack),
    started_by: startedBy,
    start_stack_id: writeStack(tables, findingId, startedAt),
    details: JSON.stringify(details),
  };
}

function writeRace(tables: Tables, findingId: number, race: DataRace): void {
  const { id, kind, variable, detectors, count, index, allocatedAt, explanation, ...rest } = race;
  const { accesses, furtherAccesses, ...details } = rest;
  tables.update('findings', findingId, {
    variable,
    detectors: JSON.stringify(detectors),
    explanation: explanation ?? null,
    count,
    array_index: index ?? null,
    allocation_stack_id: allocatedAt ? writeStack(tables, findingId, allocatedAt) : null,
    details: JSON.stringify(details),
  });
  [accesses, ...furtherAccesses].forEach((both, pair) => {
    both.forEach(({ kind, locks, ...thread }: RacingAccess, position) => {
      const columns = writeThread(tables, findingId, thread);
      tables.insert('accesses', { ...columns, pair, position, kind, locks: JSON.stringify(locks) });
    });
  });
}

function writeDeadlock(tables: Tables, findingId: number, deadlock: Deadlock): void {
  const { id, kind, threads, ...details } = deadlock;
  tables.update('findings', findingId, { details: JSON.stringify(details) });
  threads.forEach(({ daemon, holds, waitsFor, ...thread }: StuckThread, position) => {
    tables.insert('stuck_threads', {
      ...writeThread(tables, findingId, thread),
      position,
      daemon: Number(daemon),
      locks: JSON.stringify(holds),
      wait_kind: waitsFor.kind,
      wait_target: waitsFor.target,
      wait_held_by: waitsFor.heldBy,
    });
  });
}

function writeFailure(tables: Tables, findingId: number, { id, kind, ...details }: Failure): void {
  tables.update('findings', findingId, { details: JSON.stringify(details) });
}

/** A finding that the run already has is replaced, and keeps its row id and so its place. */
export function writeFinding(
  tables: Tables,
  runId: number,
  { finding, standing }: JudgedFinding,
): void {
  const key = { run_id: runId, fingerprint: finding.id };
  const previousId = tables.select('findings', key).at(0)?.id;
  for (const fingerprint of [finding.id, ...replacedIds(finding)])
    tables.delete('findings', { ...key, fingerprint });
  const findingId = tables.insert('findings', {
    id: previousId,
    ...key,
    kind: finding.kind,
    status: standing.status,
    suppressed_by: standing.status === 'suppressed' ? standing.suppressedBy : null,
  });
  if ('threads' in finding) writeDeadlock(tables, findingId, finding);
  else if (finding.kind === 'failure') writeFailure(tables, findingId, finding);
  else writeRace(tables, findingId, finding);
}
