/** Makes a schedule that shows a finding simpler: fewer preemptions and early wake-ups, then fewer switches. */
import type { Stretch } from './followers.js';
import type { Transcript } from './transcript.js';

const MAX_TRIES = 300;
const MAX_MILLIS = 3000;
/** Parts of up to so many stretches are tried at every position, and larger ones side by side. */
const SMALL_PART = 4;

/** Runs a schedule. Returns its transcript if it shows the finding. */
export type Attempt = (stretches: readonly Stretch[]) => Transcript | undefined;

export function stretchesOf({ moves, tellingCount }: Transcript, count = tellingCount): Stretch[] {
  const stretches: { kind: Stretch['kind']; threadId: number; count: number }[] = [];
  for (const { kind, thread } of moves.slice(0, count)) {
    const last = stretches.at(-1);
    if (last?.kind === kind && last.threadId === thread.id) last.count++;
    else stretches.push({ kind, threadId: thread.id, count: 1 });
  }
  return stretches;
}

function costOf(transcript: Transcript): number {
  const early = transcript.moves.filter(({ kind }) => kind !== 'run' && kind !== 'notify');
  const switches = stretchesOf(transcript).length;
  return transcript.preempted.size + early.length + switches / (switches + 1);
}

/** One stretch for each thread, in the order of their first. */
function gathered(stretches: readonly Stretch[]): Stretch[] {
  const counts = new Map<number, number>();
  for (const { kind, threadId, count } of stretches) {
    if (kind === 'run') counts.set(threadId, (counts.get(threadId) ?? 0) + count);
  }
  return [...counts].map(([threadId, count]) => ({ kind: 'run', threadId, count }));
}

function* replacementsFor(part: readonly Stretch[]): Generator<Stretch[]> {
  if (part.length === 1) {
    yield [];
    if (part[0].kind === 'run') yield [{ ...part[0], count: Infinity }];
  } else if (gathered(part).length < part.length) {
    yield gathered(part);
    yield gathered(part.toReversed()).reverse();
  }
}

class Shrinker {
  private stretches: Stretch[];
  private cost: number;
  private tries = 0;
  private readonly deadline = performance.now() + MAX_MILLIS;

  constructor(
    private readonly first: Transcript,
    private readonly attempt: Attempt,
  ) {
    this.stretches = stretchesOf(first);
    this.cost = costOf(first);
  }

  run(): Stretch[] {
    const { first } = this;
    if (first.repeatsFrom !== undefined) this.adopts(stretchesOf(first, first.repeatsFrom));
    for (let before = Infinity; this.cost < before;) {
      before = this.cost;
      for (
        let size = this.stretches.length;
        size > 0;
        size = size > SMALL_PART ? size >> 1 : size - 1
      )
        this.simplifyParts(size);
    }
    return this.stretches;
  }

  private simplifyParts(size: number): void {
    for (let at = 0; at < this.stretches.length; at += size > SMALL_PART ? size : 1) {
      const { stretches } = this;
      if ((size > SMALL_PART || size === 1) && this.adopts(stretches.slice(0, at))) return;
      for (const replacement of replacementsFor(stretches.slice(at, at + size))) {
        const candidate = [
          ...stretches.slice(0, at),
          ...replacement,
          ...stretches.slice(at + size),
        ];
        if (this.adopts(candidate)) break;
      }
    }
  }

  private adopts(candidate: readonly Stretch[]): boolean {
    if (++this.tries > MAX_TRIES || performance.now() > this.deadline) return false;
    const transcript = this.attempt(candidate);
    if (transcript === undefined || costOf(transcript) >= this.cost) return false;
    this.stretches = stretchesOf(transcript);
    this.cost = costOf(transcript);
    return true;
  }
}

export function shrink(transcript: Transcript, attempt: Attempt): Stretch[] {
  return new Shrinker(transcript, attempt).run();
}
