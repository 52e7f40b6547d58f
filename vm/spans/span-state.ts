/**
 * What is known at one point of a method: which slots hold the same value, and which checks the
 * current release-free span has already made on those values.
 */
import { kindOfAccess, kindsCoveredBy } from '../../instrumentation/shadow/repeats.js';

/** Slots with the same value have the same name. An int constant is named `#5`, and any other value by a number. */
export type ValueName = string;

/** A check of `base.member` or `base[member]`. A static field has the empty base. */
export interface Check {
  readonly isWrite: boolean;
  readonly base: ValueName;
  /** A field's name starts with a dot. */
  readonly member: ValueName;
}

function keyOf({ isWrite, base, member }: Check): string {
  return `${isWrite ? 'w' : 'r'} ${base} ${member}`;
}

function isFixed(name: ValueName): boolean {
  return !/^\d/.test(name);
}

export class SpanState {
  private nextName: number;

  /** The slots are the locals, and then the operand stack. */
  constructor(
    readonly slots: ValueName[],
    private readonly checks = new Map<string, Check>(),
  ) {
    this.nextName = slots.length;
  }

  static unknown(slotCount: number): SpanState {
    return new SpanState(Array.from({ length: slotCount }, (_, slot) => String(slot)));
  }

  freshName(): ValueName {
    return String(this.nextName++);
  }

  pop(count: number): ValueName[] {
    return this.slots.splice(this.slots.length - count, count);
  }

  pushFresh(count: number): void {
    for (let pushed = 0; pushed < count; pushed++) this.slots.push(this.freshName());
  }

  /** Returns whether the span had made the check already. */
  add(check: Check): boolean {
    const isCovered = this.checks.has(keyOf(check));
    for (const kind of kindsCoveredBy(kindOfAccess(check.isWrite))) {
      const repeat = { ...check, isWrite: kind === 'write' };
      this.checks.set(keyOf(repeat), repeat);
    }
    return isCovered;
  }

  endSpan(): void {
    this.checks.clear();
  }

  /**
   * What holds on both of two paths. Each value is named by the first slot that holds it, so a
   * check survives only if the same slots describe it on both. Meeting a state with itself copies it.
   */
  meet(other: SpanState): SpanState {
    const names = new Map<string, ValueName>();
    /** For each of our names, the names that it becomes, each with the other's name for it. */
    const renamed = new Map<ValueName, [ValueName, ValueName][]>();
    const slots = this.slots.map((ours, slot) => {
      const theirs = other.slots[slot];
      const known = ours === theirs && isFixed(ours) ? ours : names.get(`${ours} ${theirs}`);
      if (known !== undefined) return known;
      names.set(`${ours} ${theirs}`, String(slot));
      renamed.set(ours, [...(renamed.get(ours) ?? []), [String(slot), theirs]]);
      return String(slot);
    });
    const choices = (name: ValueName): [ValueName, ValueName][] => [
      ...(isFixed(name) ? [[name, name] as [ValueName, ValueName]] : []),
      ...(renamed.get(name) ?? []),
    ];
    const checks = new Map<string, Check>();
    for (const { isWrite, base, member } of this.checks.values()) {
      const pairings = choices(base).flatMap((bases) =>
        choices(member).map((members) => [bases, members]),
      );
      for (const [[newBase, theirBase], [newMember, theirMember]] of pairings) {
        const check = { isWrite, base: newBase, member: newMember };
        if (other.checks.has(keyOf({ isWrite, base: theirBase, member: theirMember })))
          checks.set(keyOf(check), check);
      }
    }
    return new SpanState(slots, checks);
  }

  equals(other: SpanState): boolean {
    const sameSlots = this.slots.every((name, slot) => name === other.slots[slot]);
    return sameSlots && this.checks.size === other.checks.size;
  }
}
