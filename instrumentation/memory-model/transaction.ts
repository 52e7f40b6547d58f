/**
 * Transactions, as Elmas, Qadeer and Tasiran define them ("Goldilocks", 2007, section 3): a commit
 * with a read set and a write set. It follows each earlier commit that shares a variable with it, and
 * its accesses are checked at that point. So transactions never race with each other, and do race
 * with unordered accesses outside any transaction.
 */
import { entryOf } from '../entry-of.js';
import { type Holder, SyncVariable } from '../events/holder.js';
import type { Place } from '../events/place.js';
import type { OpenTransaction, ThreadRecord } from '../events/thread-record.js';

export interface TransactionalAccess {
  readonly holder: Holder;
  readonly index: number;
  readonly isWrite: boolean;
  readonly place: Place;
}

export class Transaction implements OpenTransaction {
  /** An inner transaction is part of the outer one. */
  depth = 1;
  /** For each variable its first write, or else its first read. */
  private readonly byHolder = new Map<Holder, Map<number, TransactionalAccess>>();

  add(holder: Holder, first: number, count: number, isWrite: boolean, place: Place): void {
    const accesses = entryOf(this.byHolder, holder, () => new Map<number, TransactionalAccess>());
    for (let index = first; index < first + count; index++) {
      const known = accesses.get(index);
      if (known === undefined || (isWrite && !known.isWrite))
        accesses.set(index, { holder, index, isWrite, place });
    }
  }

  accesses(): TransactionalAccess[] {
    return [...this.byHolder.values()].flatMap((accesses) => [...accesses.values()]);
  }
}

export function transactionOf(thread: ThreadRecord): Transaction | null {
  return thread.transaction as Transaction | null;
}

/** What the commits that touch a variable release and acquire. */
export function commitVariableOf({ holder, index }: TransactionalAccess): SyncVariable {
  return ((holder.notes().commits ??= [])[index] ??= new SyncVariable(
    'transaction',
    holder,
    index,
  ));
}
