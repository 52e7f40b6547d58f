import type { Race, RaceSide } from '../../instrumentation/events/detector.js';
import type { Access } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { PlainVariable, Step } from './step.js';

export const PREDICT = 'predict';

/** A thread runs until it has made this much progress: see `Progress`. */
export interface Leg {
  readonly thread: ThreadRecord;
  progress: number;
}

/** Appends a leg, unless the last one can be made longer. The first `fixed` stay as they are. */
export function extend(legs: Leg[], { thread, progress }: Leg, fixed = 0): void {
  const last = legs.length > fixed ? legs[legs.length - 1] : undefined;
  if (last?.thread === thread) last.progress = progress;
  else legs.push({ thread, progress });
}

/** A race that the run did not show, with a schedule that should. */
export interface Witness {
  readonly race: Race;
  /** From the start of the program. Undefined if the run was too long to keep its schedule. */
  schedule(): Leg[] | undefined;
}

function sideOf({ action, thread, epoch, access }: Step): RaceSide {
  return { kind: action === 'write' ? 'write' : 'read', thread, epoch, access: access as Access };
}

export function predictedRace(earlier: Step, later: Step): Race {
  const { holder, index } = later.target as PlainVariable;
  return {
    kind: 'potential-race',
    detector: PREDICT,
    holder,
    index,
    earlier: sideOf(earlier),
    later: sideOf(later),
    explain: () =>
      'This run ordered the two accesses, but its steps can be reordered so that nothing does.',
  };
}
