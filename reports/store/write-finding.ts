/** Turns a finding into rows. The caller holds a transaction. */
import type { DataRace, Deadlock, Finding, Stack, ThreadOrigin } from '../../detectors/findings.js';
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
    });
  });
  return stackId;
}

function writeOrigin(tables: Tables, findingId: number, origin: ThreadOrigin): ThreadColumns {
  return {
    thread: origin.thread,
    started_by: origin.startedBy,
    start_stack_id: writeStack(tables, findingId, origin.startedAt),
  };
}

function writeRace(tables: Tables, findingId: number, race: DataRace): void {
  tables.update('findings', findingId, {
    variable: race.variable,
    detectors: JSON.stringify(race.detectors),
    explanation: race.explanation ?? null,
    count: race.count,
    array_index: race.index ?? null,
    allocation_stack_id: race.allocatedAt ? writeStack(tables, findingId, race.allocatedAt) : null,
  });
  [race.accesses, ...race.furtherAccesses].forEach((accesses, pair) => {
    accesses.forEach((access, position) => {
      tables.insert('accesses', {
        finding_id: findingId,
        pair,
        position,
        kind: access.kind,
        locks: JSON.stringify(access.locks),
        stack_id: writeStack(tables, findingId, access.stack),
        ...writeOrigin(tables, findingId, access),
      });
    });
  });
}

function writeDeadlock(tables: Tables, findingId: number, deadlock: Deadlock): void {
  deadlock.threads.forEach((stuck, position) => {
    tables.insert('stuck_threads', {
      finding_id: findingId,
      position,
      daemon: Number(stuck.daemon),
      locks: JSON.stringify(stuck.holds),
      wait_kind: stuck.waitsFor.kind,
      wait_target: stuck.waitsFor.target,
      wait_held_by: stuck.waitsFor.heldBy,
      stack_id: writeStack(tables, findingId, stuck.stack),
      ...writeOrigin(tables, findingId, stuck),
    });
  });
}

/** A finding that the run already has is replaced, and keeps its row id and so its place. */
export function writeFinding(tables: Tables, runId: number, finding: Finding): void {
  const key = { run_id: runId, fingerprint: finding.id };
  const previousId = tables.select('findings', key).at(0)?.id;
  tables.delete('findings', key);
  const findingId = tables.insert('findings', { id: previousId, ...key, kind: finding.kind });
  switch (finding.kind) {
    case 'data-race':
    case 'potential-race':
    case 'object-race':
      return writeRace(tables, findingId, finding);
    case 'deadlock':
      return writeDeadlock(tables, findingId, finding);
    default:
      finding satisfies never;
  }
}
