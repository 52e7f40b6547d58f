/** The moves of one schedule, as they are made. */
import type { ScriptEntry } from '../detectors/findings.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import { siteKey } from '../vm/search/racy-accesses.js';
import type { Move, Strategy } from '../vm/search/strategy.js';
import { moveThatGoesOn } from './strategies/moves.js';

/** Up to this many entries, each has one landmark, so that a replay notices a change at once. */
export const DETAILED_ENTRIES = 1000;

/** Names where a move is made, in words that outlast moved lines. The line is for the reader. */
export function landmarkOf({ operation: { kind, place } }: Move): [landmark: string, line: string] {
  const frame = place.blamed.site?.frame();
  if (frame === undefined) return [kind, ''];
  return [`${kind} in ${frame.class}.${frame.method}`, `${frame.file}:${frame.line}`];
}

export class Transcript implements Strategy {
  readonly moves: Move[] = [];
  /** By position in `moves`: the move that another thread was ready to make instead. */
  readonly preempted = new Map<number, Move>();
  /** How often there was more than one thread to run. */
  choices = 0;
  /** In a livelock: from this move on, no thread came to a new instruction. */
  repeatsFrom: number | undefined;

  private last: ThreadRecord | null = null;
  private circlesFrom = Infinity;

  constructor(private readonly strategy: Strategy) {}

  choose(moves: readonly Move[]): Move {
    const move = this.strategy.choose(moves);
    if (move.kind === 'run') {
      const own = moveThatGoesOn(moves, this.last);
      if (own !== undefined && own !== move) this.preempted.set(this.moves.length, own);
      if (moves[1]?.kind === 'run') this.choices++;
      this.last = move.thread;
    }
    this.moves.push(move);
    return move;
  }

  /** How many of the moves are worth telling and shrinking. A replay needs them all. */
  get tellingCount(): number {
    return Math.min(this.moves.length, this.circlesFrom);
  }

  /** A livelock is all there by the last preemption, or the last move at a new instruction. */
  dropCircling(): void {
    const seen = new Set<string>();
    this.moves.forEach(({ thread, operation }, at) => {
      const { size } = seen;
      seen.add(`${thread.id} ${siteKey(operation.place.blamed.site)}`);
      if (seen.size > size) this.repeatsFrom = at + 1;
      if (seen.size > size || this.preempted.has(at)) this.circlesFrom = at + 1;
    });
  }

  entries(): ScriptEntry[] {
    const entries: [...ScriptEntry][] = [];
    for (const move of this.moves) {
      const last = entries.at(-1);
      const goesOn = last?.[0] === move.kind && last[1] === move.thread.id;
      const landmark = goesOn && entries.length >= DETAILED_ENTRIES ? null : landmarkOf(move);
      if (goesOn && (landmark === null || landmark[0] === last[3])) last[2]++;
      else entries.push([move.kind, move.thread.id, 1, ...(landmark as [string, string])]);
    }
    return entries;
  }
}
