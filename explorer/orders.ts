/** Tells whether a search still reaches new orders. Two schedules have one order if their conflicting moves do. */
import type { Holder } from '../instrumentation/events/holder.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import { mix } from '../vm/random.js';
import type { Move } from '../vm/search/strategy.js';
import { isReading } from './strategies/moves.js';

/** A search is settled after so many schedules with no new order, and so many more for each that it has met. */
const PATIENCE = { least: 300, perOrder: 10 };
/** With so many orders, a search is far from settled, and more need not be kept. */
const MAX_KEPT = 100_000;

/** A hash of what each thread has seen: each move's takes in that of the last write to its object. */
export function orderOf(moves: readonly Move[]): number {
  const seen = new Map<ThreadRecord, number>();
  const written = new Map<Holder | null, number>();
  for (const { kind, thread, operation } of moves) {
    if (operation.kind === 'yield') continue;
    const own = mix((seen.get(thread) ?? thread.id) + operation.place.hash + kind.length);
    const hash = mix(own + (written.get(operation.holder) ?? 0));
    seen.set(thread, hash);
    if (!isReading(operation)) written.set(operation.holder, hash);
  }
  return [...seen.values()].reduce((sum, hash) => (sum + hash) | 0, 0);
}

export class OrderCensus {
  private readonly orders = new Set<number>();
  private sinceNew = 0;

  get isSettled(): boolean {
    return this.sinceNew > PATIENCE.least + PATIENCE.perOrder * this.orders.size;
  }

  add(order: number): void {
    this.sinceNew = this.orders.has(order) ? this.sinceNew + 1 : 0;
    if (this.orders.size < MAX_KEPT) this.orders.add(order);
  }
}
