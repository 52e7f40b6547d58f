// A damaged trace is read as far as it makes sense, and then refused in one line.
import test from 'ava';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { analyzeInWorker } from '../../dist/cli/worker/analysis.js';
import { loadDetectors } from '../../dist/cli/worker/detectors.js';
import { DETECTOR_NAMES } from '../../dist/cli/worker/protocol.js';
import { TraceError } from '../../dist/instrumentation/trace/format.js';
import { damaged, FUZZING } from '../support/fuzzing.js';
import { ROOT } from '../support/processes.js';
import { workspace } from '../support/workspace.js';

const TRACE = fs.readFileSync(path.join(ROOT, 'test', 'fixtures', 'traces', 'version-1.trace'));
const HEADER = TRACE.subarray(0, TRACE.indexOf('\n', TRACE.indexOf('\n') + 1) + 1);
const FIRST_BLOCK_END = HEADER.length + 5 + TRACE.readUInt32LE(HEADER.length + 1);
const RECORDS = zlib.inflateSync(TRACE.subarray(HEADER.length + 5, FIRST_BLOCK_END));
const LIFETIMES = TRACE.subarray(FIRST_BLOCK_END);
const STD = Buffer.from(
  `T0|w(V1)|1 T0|fork(T1)|2 T1|acq(L0)|3 T1|w(V2)|4 T1|acq(L1)|5 T1|rel(L1)|6 T1|rel(L0)|7 T0|r(V2)|8
   T0|acq(L1)|9 T0|acq(L0)|9 T0|w(V1)|9 T0|rel(L0)|9 T0|rel(L1)|9 T0|join(T1)|10`.replace(
    /\s+/g,
    '\n',
  ),
);

/** A checksum stops nearly all damage to a file, so this puts it behind one. */
function withRecords(records) {
  const data = zlib.deflateSync(records, { level: 1 });
  const frame = Buffer.alloc(5, 1);
  frame.writeUInt32LE(data.length, 1);
  return Buffer.concat([HEADER, frame, data, LIFETIMES]);
}

/** Resolves to the line that it was refused with, if it was. */
async function analyze(file, bytes) {
  fs.writeFileSync(file, bytes);
  // `predict` could load the solver, and has generated traces of its own.
  const detectors = DETECTOR_NAMES.filter((name) => name !== 'predict');
  const known = { baseline: [], suppressions: [] };
  const request = {
    launch: { trace: file },
    detectors,
    filters: [],
    include: [],
    exclude: [],
    known,
  };
  const host = { stopRequested: () => false, programStarted() {} };
  let last;
  try {
    await analyzeInWorker(
      request,
      file,
      await loadDetectors(detectors),
      host,
      (message) => (last = message),
    );
    return last.end.message;
  } catch (error) {
    if (error instanceof TraceError) return error.message;
    throw error;
  }
}

const survives = test.macro(async (t, inputs, weight = 1) => {
  const file = path.join(workspace(t), 'fuzzed');
  let refusals = 0;
  const property = fc.asyncProperty(inputs, async (bytes) => {
    const refusal = await analyze(file, bytes);
    if (refusal !== undefined) refusals++;
    return refusal === undefined || (refusal.includes(file) && !refusal.includes('\n'));
  });
  await fc.assert(property, {
    ...FUZZING,
    numRuns: weight * FUZZING.numRuns,
    includeErrorInReport: true,
  });
  t.true(refusals > 0);
});

const notText = [...RECORDS.keys()].filter((at) => RECORDS[at] < 0x30 || RECORDS[at] > 0x7a);

test.serial('a damaged file', survives, damaged(TRACE));
test.serial('damaged records', survives, damaged(RECORDS).map(withRecords));
test.serial('damaged tags and numbers', survives, damaged(RECORDS, notText).map(withRecords), 3);
test.serial('damaged STD', survives, damaged(STD), 3);
test.serial('damaged gzip', survives, damaged(zlib.gzipSync(STD)));

test.serial('no beginning of a trace passes for a whole one', async (t) => {
  const file = path.join(workspace(t), 'cut');
  const lengths = [
    1,
    17,
    HEADER.length - 1,
    HEADER.length,
    HEADER.length + 7,
    FIRST_BLOCK_END,
    TRACE.length - 1,
  ];
  for (const length of lengths) t.regex(await analyze(file, TRACE.subarray(0, length)), / cut /);
  t.is(await analyze(file, TRACE), undefined);
});

test.serial('data that would inflate without end is refused', async (t) => {
  const file = path.join(workspace(t), 'bomb');
  const huge = Buffer.alloc(20 << 20, 'T');
  t.regex(await analyze(file, withRecords(huge)), /compressed data is damaged/);
  t.regex(await analyze(file, zlib.gzipSync(huge, { level: 1 })), /bomb:1: expected an event/);
});
