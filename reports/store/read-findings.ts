/** Turns rows back into the findings that were written. The caller holds a transaction. */
import type {
  DataRace,
  Deadlock,
  Finding,
  RacingAccess,
  RacingPair,
  Stack,
  ThreadOrigin,
} from '../../detectors/findings.js';
import type { JudgedFinding, Standing } from '../run-report.js';
import type { Rows, Tables, ThreadColumns } from './tables.js';

function readStack(tables: Tables, stackId: number): Stack {
  return tables.select('frames', { stack_id: stackId }, 'depth').map((row) => ({
    class: row.class,
    method: row.method,
    file: row.file,
    line: row.line,
    jdk: row.jdk === 1,
    ...(row.jar !== null && { jar: row.jar }),
  }));
}

function readOrigin(tables: Tables, row: ThreadColumns): ThreadOrigin {
  return {
    thread: row.thread,
    startedBy: row.started_by,
    startedAt: readStack(tables, row.start_stack_id),
  };
}

function readAccess(tables: Tables, row: Rows['accesses']): RacingAccess {
  return {
    kind: row.kind,
    ...readOrigin(tables, row),
    locks: JSON.parse(row.locks),
    stack: readStack(tables, row.stack_id),
    ...JSON.parse(row.details),
  };
}

function readPairs(tables: Tables, findingId: number): RacingPair[] {
  const rows = tables.select('accesses', { finding_id: findingId }, 'pair, position');
  if (rows.length === 0 || rows.length % 2 !== 0) throw new Error('a race lacks an access');
  const pairs: RacingPair[] = [];
  for (let index = 0; index < rows.length; index += 2) {
    pairs.push([readAccess(tables, rows[index]), readAccess(tables, rows[index + 1])]);
  }
  return pairs;
}

function readRace(tables: Tables, row: Rows['findings']): DataRace {
  const [accesses, ...furtherAccesses] = readPairs(tables, row.id);
  const allocation = row.allocation_stack_id;
  return {
    id: row.fingerprint,
    kind: row.kind as DataRace['kind'],
    variable: row.variable!,
    detectors: JSON.parse(row.detectors!),
    ...(row.explanation !== null && { explanation: row.explanation }),
    accesses,
    ...(row.array_index !== null && { index: row.array_index }),
    ...(allocation !== null && { allocatedAt: readStack(tables, allocation) }),
    furtherAccesses,
    count: row.count!,
    ...JSON.parse(row.details),
  };
}

function readDeadlock(
  tables: Tables,
  { id, fingerprint, kind, details }: Rows['findings'],
): Deadlock {
  const threads = tables.select('stuck_threads', { finding_id: id }, 'position').map((row) => ({
    ...readOrigin(tables, row),
    daemon: row.daemon === 1,
    holds: JSON.parse(row.locks),
    waitsFor: { kind: row.wait_kind, target: row.wait_target, heldBy: row.wait_held_by },
    stack: readStack(tables, row.stack_id),
    ...JSON.parse(row.details),
  }));
  return { id: fingerprint, kind, threads, ...JSON.parse(details) };
}

function readFinding(tables: Tables, row: Rows['findings']): Finding {
  switch (row.kind) {
    case 'data-race':
    case 'potential-race':
    case 'object-race':
      return readRace(tables, row);
    case 'deadlock':
    case 'lock-order':
      return readDeadlock(tables, row);
    case 'failure':
      return { id: row.fingerprint, kind: row.kind, ...JSON.parse(row.details) };
    default:
      throw new Error(`a finding of the kind ${row.kind satisfies never} needs a newer racecheck`);
  }
}

function readStanding({ status, suppressed_by }: Rows['findings']): Standing {
  return status === 'suppressed' ? { status, suppressedBy: suppressed_by! } : { status };
}

export function readFindings(tables: Tables, runId: number): JudgedFinding[] {
  const rows = tables.select('findings', { run_id: runId });
  return rows.map((row) => ({ finding: readFinding(tables, row), standing: readStanding(row) }));
}
