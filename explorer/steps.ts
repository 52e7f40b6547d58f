/** Tells a schedule in the application's terms: a call into the JDK is one step, whatever it does inside. */
import type { Describer } from '../detectors/describer.js';
import type { ScheduleStep } from '../detectors/findings.js';
import type { Holder } from '../instrumentation/events/holder.js';
import type { Place } from '../instrumentation/events/place.js';
import type { Move, MoveKind, Operation } from '../vm/search/strategy.js';
import type { Transcript } from './transcript.js';

const MAX_STEPS = 40;

const WAKE_UPS: Readonly<Record<Exclude<MoveKind, 'run'>, string>> = {
  notify: 'is the one that notify wakes',
  timeout: 'wakes, as its time is up',
  'spurious-wake-up': 'wakes spuriously',
};

/** The JDK method that the application called, if the place is inside one. */
function calledMethod(place: Place): string | undefined {
  let called: string | undefined;
  for (const site of place.sites()) {
    const frame = site.frame();
    if (!frame.jdk) break;
    const isThreadBody = frame.class === 'java.lang.Thread' && frame.method.startsWith('run');
    if (!site.hidden && !isThreadBody)
      called = `${frame.class.slice(frame.class.lastIndexOf('.') + 1)}.${frame.method}`;
  }
  return called;
}

function variableName(holder: Holder, index: number, describer: Describer): string {
  return holder.fieldAt(index)?.qualifiedName ?? `${describer.object(holder)}[${index}]`;
}

function actionOf({ kind, holder, index, place }: Operation, describer: Describer): string {
  if (kind === 'end') return 'ends';
  if (kind === 'yield') return 'yields';
  if (kind === 'initialize' && holder) return `initializes ${describer.object(holder)}`;
  const called = calledMethod(place);
  if (called !== undefined || holder === null) return `runs ${called ?? 'the JDK'}`;
  if (kind === 'lock') return `locks ${describer.object(holder)}`;
  return `${kind}s ${variableName(holder, index, describer)}`;
}

function stepOf({ kind, thread, operation }: Move, describer: Describer): ScheduleStep {
  const { applicationPlace } = operation.place;
  return {
    thread: describer.thread(thread),
    action: kind === 'run' ? actionOf(operation, describer) : WAKE_UPS[kind],
    frame: applicationPlace?.site?.frame() ?? null,
  };
}

function isSameStep(a: Move, b: Move | undefined): boolean {
  const [first, second] = [a.operation, b?.operation];
  return (
    a.kind === b?.kind &&
    a.thread === b.thread &&
    first.place.applicationPlace === second?.place.applicationPlace &&
    (first.kind === 'end') === (second.kind === 'end')
  );
}

function preemptionOf(move: Move, before: Move, describer: Describer): ScheduleStep {
  const step = stepOf(move, describer);
  const isInside = isSameStep(move, before) && step.action.startsWith('runs');
  return {
    ...step,
    action: `is preempted ${isInside ? 'while' : 'before'} it ${step.action}`,
    preempted: true,
  };
}

/** The last steps among the first `moveCount` moves. */
export function describeSteps(
  { moves, preempted }: Transcript,
  moveCount: number,
  describer: Describer,
): { steps: ScheduleStep[]; earlierSteps: number; preemptions: number } {
  const tellers: (() => ScheduleStep)[] = [];
  moves.slice(0, moveCount).forEach((move, at) => {
    const stopped = preempted.get(at);
    if (stopped) tellers.push(() => preemptionOf(stopped, moves[at - 1], describer));
    if (!isSameStep(move, moves[at - 1])) tellers.push(() => stepOf(move, describer));
  });
  return {
    preemptions: [...preempted.keys()].filter((at) => at < moveCount).length,
    steps: tellers.slice(-MAX_STEPS).map((tell) => tell()),
    earlierSteps: Math.max(0, tellers.length - MAX_STEPS),
  };
}
