/**
 * Holds each thread back in front of a suspect operation for as long as others can run, so that the
 * threads of a lock cycle or a potential race get there together. As in Sen's RaceFuzzer (2008).
 */
import { entryOf } from '../../instrumentation/entry-of.js';
import { siteKey } from '../../vm/search/racy-accesses.js';
import type { Move, Operation, Strategy } from '../../vm/search/strategy.js';

/** The others may be waiting for the threads held back, in a loop. */
const PATIENCE = 500;

export class Directed implements Strategy {
  private readonly verdicts = new Map<Operation, boolean>();
  private waited = 0;

  /** `suspects` are instructions of the application. */
  constructor(
    private readonly others: Strategy,
    private readonly suspects: readonly string[],
  ) {}

  choose(moves: readonly Move[]): Move {
    const free = moves.filter(({ operation }) => !this.isSuspect(operation));
    const holdsBack = free.length > 0 && (free.length === moves.length || this.waited++ < PATIENCE);
    if (!holdsBack) this.waited = 0;
    return this.others.choose(holdsBack ? free : moves);
  }

  private isSuspect(operation: Operation): boolean {
    const { site } = operation.place.blamed;
    return entryOf(this.verdicts, operation, () => this.suspects.includes(siteKey(site)));
  }
}
