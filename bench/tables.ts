/** What each of the benchmark's tables measures. */
import type { Trial } from './measure.js';
import { type Column, megabytes, ratio, seconds } from './results.js';

export interface Table {
  readonly title: string;
  readonly columns: readonly Column[];
  /** Whether hello world and the applications have rows too. */
  readonly hasAllWorkloads: boolean;
  /** A figure for each column. */
  row(trial: Trial): number[];
}

const GROWTH = 10;

const overhead: Table = {
  title: 'Wall time beside java, with checks and with --detector none',
  columns: [
    { ...seconds('java'), digits: 3 },
    seconds('checked'),
    ratio('ratio'),
    megabytes('peak'),
    seconds('none'),
    ratio('ratio'),
  ],
  hasAllWorkloads: true,
  row(trial) {
    const { javaSeconds } = trial;
    const checked = trial.measure();
    const unchecked = trial.measure('--detector', 'none');
    return [
      javaSeconds,
      ...[checked.seconds, checked.seconds / javaSeconds, checked.megabytes],
      ...[unchecked.seconds, unchecked.seconds / javaSeconds],
    ];
  },
};

const growth: Table = {
  title: `Time and peak memory at the scale, and at ${GROWTH} times the scale`,
  columns: [
    ...[seconds('x1'), seconds(`x${GROWTH}`), ratio('growth')],
    ...[megabytes('x1'), megabytes(`x${GROWTH}`), ratio('growth', 2)],
  ],
  hasAllWorkloads: false,
  row(trial) {
    const small = trial.measure();
    const large = trial.scaledBy(GROWTH).measure();
    return [
      ...[small.seconds, large.seconds, large.seconds / small.seconds],
      ...[small.megabytes, large.megabytes, large.megabytes / small.megabytes],
    ];
  },
};

const FILTER_LISTS = ['span', 'span,redundant'];

const filters: Table = {
  title: 'Percentage of the accesses that each list of filters leaves to be checked',
  columns: FILTER_LISTS.map((list) => ratio(list, 2)),
  hasAllWorkloads: false,
  row: (trial) =>
    FILTER_LISTS.map((list) => 100 * trial.measure('--stats', '--filter', list).checkedShare),
};

const goldilocks: Table = {
  title: 'Goldilocks beside FastTrack',
  columns: [
    seconds('fasttrack'),
    seconds('goldilocks'),
    ratio('ratio', 2),
    megabytes('goldilocks'),
  ],
  hasAllWorkloads: false,
  row(trial) {
    const usual = trial.measure('--detector', 'fasttrack');
    const other = trial.measure('--detector', 'goldilocks');
    return [usual.seconds, other.seconds, other.seconds / usual.seconds, other.megabytes];
  },
};

export const TABLES = { overhead, growth, filters, goldilocks };
