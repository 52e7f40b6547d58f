import type { Describer } from '../../detectors/describer.js';
import { frameText } from '../../reports/wording/findings.js';
import type { ProgramEnd } from '../../vm/run-program.js';
import type { RunEnd } from './protocol.js';

/** How a program ended, as plain data for the main thread. */
export function runEndOf(end: ProgramEnd, describer: Describer): RunEnd {
  if (end.outcome === 'deadlock') return { outcome: 'deadlock' };
  if (end.outcome !== 'error') return end;
  const stack = end.place === null ? [] : describer.stack(end.place);
  return {
    outcome: 'error',
    message: end.message,
    details: stack.map((frame) => `at ${frameText(frame)}`),
  };
}
