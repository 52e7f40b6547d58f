/** The words of the sections on lock usage and prediction, which the text and HTML reports share. */
import type { GuardedField, LockGroup, LockUsage, Prediction } from '../../detectors/findings.js';
import { counted, frameText } from './findings.js';

export const LOCK_COLUMNS = ['taken', 'contended', 'dominant', 'objects', 'sharing', 'lock'];
export const NO_LOCKS = 'The application took no lock.';

const REASONS: Readonly<Record<NonNullable<LockGroup['orderedNothing']>, string>> = {
  'one-thread': 'only one thread took each',
  'start-and-join': 'start and join had already ordered its threads',
};

const HAZARDS: Readonly<Record<NonNullable<LockGroup['hazard']>, string>> = {
  'boxed-value':
    'a boxed value may be cached and shared with other code, and arithmetic replaces it',
  'interned-string': 'an interned string is shared with all code that has the same literal',
};

export interface AdviceList {
  readonly heading: string;
  readonly items: readonly string[];
}

function lockName({ type, allocatedAt, firstTakenAt }: LockGroup): string {
  if (allocatedAt !== undefined) return `${type} made at ${frameText(allocatedAt)}`;
  return firstTakenAt === undefined ? type : `${type} taken at ${frameText(firstTakenAt)}`;
}

/** A cell for each of `LOCK_COLUMNS`. Only a thread that took the lock every time gets 100%. */
export function lockRow(group: LockGroup): string[] {
  const { acquisitions, contended, byDominantThread, objects, sharing } = group;
  const share = `${Math.floor((100 * byDominantThread) / acquisitions)}%`;
  return [acquisitions, contended, share, objects, sharing, lockName(group)].map(String);
}

function guardText({ field, lock, isExpression }: GuardedField): string {
  return `${field}: ${isExpression ? `@GuardedBy("${lock}")` : `guarded by ${lock}`}`;
}

export function lockAdvice({ runs, locks, guardedFields }: LockUsage): AdviceList[] {
  const scope = runs === 1 ? 'this run' : `these ${runs} runs`;
  const lists = [
    {
      heading: 'Unsafe to lock on; use a private final Object',
      items: locks.flatMap((each) =>
        each.hazard ? `${lockName(each)}: ${HAZARDS[each.hazard]}` : [],
      ),
    },
    {
      heading: `Ordered nothing in ${scope}; another input or schedule may need them`,
      items: locks.flatMap((each) => {
        return each.orderedNothing ? `${lockName(each)}: ${REASONS[each.orderedNothing]}` : [];
      }),
    },
    {
      heading: `Shared fields that one lock always guarded in ${scope}`,
      items: guardedFields.map(guardText),
    },
  ];
  return lists.filter(({ items }) => items.length > 0);
}

export function predictionText(prediction: Prediction): string {
  const { events, windows, candidates, predicted, confirmed, undecided } = prediction;
  return (
    `Prediction: ${counted(candidates, 'candidate')} in ${counted(events, 'event')} and ` +
    `${counted(windows, 'window')}; ${predicted} predicted, ${confirmed} confirmed, ` +
    `${undecided} left undecided.`
  );
}
