import type { Random } from '../../vm/random.js';
import type { Move, Strategy } from '../../vm/search/strategy.js';
import { runsOf } from './moves.js';

/** A wait ends early, or time passes, at one chance in so many. 0 is never, which leaves most schedules ordinary. */
const ODDS = {
  timeout: [0, 2, 6, 24],
  'spurious-wake-up': [0, 0, 0, 4, 16],
  delay: [0, 2, 4, 8, 32],
};

/** Decides whom `notify` wakes, which waits end early and when time passes. It leaves who runs to another strategy. */
export class WakeUps implements Strategy {
  private readonly odds: Partial<Record<Move['kind'], number>> = {};

  constructor(
    private readonly runs: Strategy,
    private readonly random: Random,
  ) {
    for (const [kind, odds] of Object.entries(ODDS))
      this.odds[kind as Move['kind']] = odds[random.below(odds.length)];
  }

  choose(moves: readonly Move[]): Move {
    const { random } = this;
    if (moves[0].kind === 'notify') return moves[random.below(moves.length)];
    const early = moves.find(({ kind, isLate }) => {
      const odds = this.odds[kind] ?? 0;
      return odds > 0 && !isLate && random.below(odds) === 0;
    });
    return early ?? this.runs.choose(runsOf(moves));
  }
}
