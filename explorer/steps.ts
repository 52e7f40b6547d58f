/** Tells a schedule by the user's lines: a call into the JDK or a library is one step, whatever it does inside. */
import type { Describer } from '../detectors/describer.js';
import type { ScheduleStep } from '../detectors/findings.js';
import { entryOf } from '../instrumentation/entry-of.js';
import type { Holder } from '../instrumentation/events/holder.js';
import type { Place, Site } from '../instrumentation/events/place.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import { isTestHarness } from '../instrumentation/policy/test-harness.js';
import type { Move, MoveKind, Operation } from '../vm/search/strategy.js';
import type { Transcript } from './transcript.js';

const MAX_STEPS = 40;

const WAKE_UPS: Readonly<Record<Exclude<MoveKind, 'run'>, string>> = {
  notify: 'is the one that notify wakes',
  timeout: 'wakes, as its time is up',
  'spurious-wake-up': 'wakes spuriously',
  delay: 'is held up for what is left of --max-delay',
};

/** The application's places on a stack, innermost first, less those of the test framework. */
function programPlaces(place: Place): Place[] {
  const places = [];
  for (let each = place.applicationPlace; each; each = each.parent?.applicationPlace ?? null) {
    if (!isTestHarness((each.site as Site).frame().class.replaceAll('.', '/'))) places.push(each);
  }
  return places;
}

/** The method that was called at `caller`, if the place is inside one. */
function calledMethod(place: Place, caller: Place | undefined): string | undefined {
  let called: string | undefined;
  for (let each = place; each !== caller && each.parent !== null; each = each.parent) {
    const site = each.site as Site;
    const frame = site.frame();
    const isThreadBody = frame.class === 'java.lang.Thread' && frame.method.startsWith('run');
    if (!site.hidden && !isThreadBody)
      called = `${frame.class.slice(frame.class.lastIndexOf('.') + 1)}.${frame.method}`;
  }
  return called;
}

/** The test's own threads, and the others as far as they use what those do. */
function threadsThatMatter(
  moves: readonly Move[],
  isOwn: (thread: ThreadRecord) => boolean,
): Set<ThreadRecord> {
  const threads = new Set(moves.map(({ thread }) => thread).filter(isOwn));
  const used = new Set(
    moves.flatMap(({ thread, operation }) => (threads.has(thread) ? (operation.holder ?? []) : [])),
  );
  for (const { thread, operation } of moves)
    if (used.has(operation.holder as Holder)) threads.add(thread);
  return threads;
}

class StepTeller {
  private readonly lines = new Map<Place, Place | undefined>();

  constructor(private readonly describer: Describer) {}

  step({ kind, thread, operation }: Move): ScheduleStep {
    return {
      thread: this.describer.thread(thread),
      action: kind === 'run' ? this.actionOf(operation) : WAKE_UPS[kind],
      frame: this.lineOf(operation.place)?.site?.frame() ?? null,
    };
  }

  /** Inside a library's method, it also says at which of that library's lines. */
  preemption(move: Move, before: Move): ScheduleStep {
    const step = this.step(move);
    const { place } = move.operation;
    const isInside = this.isSameStep(move, before) && step.action.startsWith('runs');
    const innermost = programPlaces(place).at(0);
    const frame = innermost === this.lineOf(place) ? undefined : innermost?.site?.frame();
    const where = isInside && frame ? ` (in ${frame.file}:${frame.line})` : '';
    const action = `is preempted ${isInside ? 'while' : 'before'} it ${step.action}${where}`;
    return { ...step, action, preempted: true };
  }

  isSameStep(a: Move, b: Move | undefined): boolean {
    return (
      a.kind === b?.kind &&
      a.thread === b.thread &&
      this.lineOf(a.operation.place) === this.lineOf(b.operation.place) &&
      (a.operation.kind === 'end') === (b.operation.kind === 'end')
    );
  }

  /** A class in a folder is the user's. A stack with none goes by its innermost class outside the JDK. */
  private lineOf(place: Place): Place | undefined {
    return entryOf(this.lines, place, () => {
      const places = programPlaces(place);
      const isUsers = ({ site }: Place): boolean => {
        const { jar, line } = this.describer.frame(site as Site);
        // A proxy has no jar either.
        return jar === undefined && line !== null;
      };
      return places.find(isUsers) ?? places.at(0);
    });
  }

  private actionOf({ kind, holder, index, place }: Operation): string {
    const { describer } = this;
    if (kind === 'clock') return 'reads the clock';
    if (kind === 'end') return 'ends';
    const line = this.lineOf(place);
    const isInLibrary = (line ?? null) !== place.applicationPlace;
    if (kind === 'yield' && !isInLibrary) return 'yields';
    if (kind === 'initialize' && holder && !isInLibrary)
      return `initializes ${describer.object(holder)}`;
    const called = calledMethod(place, line);
    if (called !== undefined || holder === null) return `runs ${called ?? 'the JDK'}`;
    if (kind === 'lock') return `locks ${describer.object(holder)}`;
    const name = holder.fieldAt(index)?.qualifiedName ?? `${describer.object(holder)}[${index}]`;
    return `${kind}s ${name}`;
  }
}

/** The last steps among the first `moveCount` moves. */
export function describeSteps(
  { moves, preempted }: Transcript,
  moveCount: number,
  describer: Describer,
  isOwn: (thread: ThreadRecord) => boolean,
): { steps: ScheduleStep[]; earlierSteps: number; preemptions: number } {
  const teller = new StepTeller(describer);
  const made = moves.slice(0, moveCount);
  const threads = threadsThatMatter(made, isOwn);
  const tellers: (() => ScheduleStep)[] = [];
  let lastTold: Move | undefined;
  made.forEach((move, at) => {
    const stopped = preempted.get(at);
    if (stopped && threads.has(stopped.thread)) {
      tellers.push(() => teller.preemption(stopped, made[at - 1]));
      lastTold = undefined;
    }
    if (!threads.has(move.thread) || teller.isSameStep(move, lastTold)) return;
    tellers.push(() => teller.step(move));
    lastTold = move;
  });
  return {
    preemptions: [...preempted.keys()].filter((at) => at < moveCount).length,
    steps: tellers.slice(-MAX_STEPS).map((tell) => tell()),
    earlierSteps: Math.max(0, tellers.length - MAX_STEPS),
  };
}
