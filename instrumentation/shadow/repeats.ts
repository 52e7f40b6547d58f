/**
 * The same-epoch test. An access is a repeat if, since its thread's last release, that thread has
 * made an access to the same variable that covers it. Whatever races with the repeat then races
 * with that earlier access too, so the repeat needs no check.
 *
 * `covers` is the whole rule. The test on shadow words, the bits that sum up an object's words, the
 * code that the compiler writes for both, and the span analysis are all derived from it.
 */
import type { AccessKind } from '../events/detector.js';
import type { Cells } from '../events/holder.js';
import type { Epoch } from '../events/epochs.js';

const KINDS: readonly AccessKind[] = ['read', 'write'];

function covers(earlier: AccessKind, later: AccessKind): boolean {
  return earlier === 'write' || later === 'read';
}

export function kindOfAccess(isWrite: boolean): AccessKind {
  return isWrite ? 'write' : 'read';
}

/** The kinds of access that are repeats after one of this kind. */
export function kindsCoveredBy(earlier: AccessKind): AccessKind[] {
  return KINDS.filter((later) => covers(earlier, later));
}

/** Which of a variable's words hold the epochs of its last read and its last write. */
export type EpochWords = Readonly<Record<AccessKind, number>>;

export class RepeatTest {
  /** For each kind, the one or two words that can make it a repeat. -1 stands for none. */
  private readonly readWord: number;
  private readonly otherReadWord: number;
  private readonly writeWord: number;
  private readonly otherWriteWord: number;

  /** Without such words, nothing is a repeat. */
  constructor(private readonly words: EpochWords | undefined) {
    [this.readWord = -1, this.otherReadWord = -1] = this.wordsCovering('read');
    [this.writeWord = -1, this.otherWriteWord = -1] = this.wordsCovering('write');
  }

  /** An access is a repeat if one of these words of its variable holds its thread's epoch. */
  wordsCovering(later: AccessKind): number[] {
    const { words } = this;
    if (words === undefined) return [];
    return KINDS.filter((earlier) => covers(earlier, later)).map((earlier) => words[earlier]);
  }

  isRepeat(epoch: Epoch, cells: Cells, at: number, isWrite: boolean): boolean {
    const word = isWrite ? this.writeWord : this.readWord;
    if (word < 0) return false;
    if (cells[at + word] === epoch) return true;
    const other = isWrite ? this.otherWriteWord : this.otherReadWord;
    return other >= 0 && cells[at + other] === epoch;
  }
}

/** Two bits for each of these fit in a small integer. */
const SUMMARIZED_FIELDS = 15;

function bitsOf(kinds: readonly AccessKind[]): number {
  return kinds.reduce((bits, kind) => bits | (1 << KINDS.indexOf(kind)), 0);
}

const [READ, WRITE] = KINDS.map((kind) => bitsOf([kind]));
const [AFTER_READ, AFTER_WRITE] = KINDS.map((kind) => bitsOf(kindsCoveredBy(kind)));

/** In place of a position, for a field that the summary leaves out. */
export const NOT_SUMMARIZED = SUMMARIZED_FIELDS;

/** The bit of `FieldCells.seen` that makes an access a repeat. 0 for a field that has none. */
export function seenBit(position: number, isWrite: boolean): number {
  return position < SUMMARIZED_FIELDS ? (isWrite ? WRITE : READ) << (2 * position) : 0;
}

/** The bits that an access sets. */
export function coveredBits(position: number, isWrite: boolean): number {
  return position < SUMMARIZED_FIELDS ? (isWrite ? AFTER_WRITE : AFTER_READ) << (2 * position) : 0;
}
