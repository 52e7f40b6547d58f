/**
 * A 64-bit fingerprint of values and of the objects that they reach. Objects are numbered in the order
 * they are reached, so heaps that differ only in garbage or in the order of allocation are equal.
 */
import type { Holder } from '../../instrumentation/events/holder.js';
import { LONG_MATH } from '../code/long-math.js';
import { HeapObject } from '../heap/heap-object.js';
import { JavaArray } from '../heap/java-array.js';
import type { Value } from '../heap/values.js';
import type { Field } from '../loading/field.js';
import { JavaClass } from '../loading/java-class.js';

enum Tag {
  Nothing = 1,
  Int,
  Double,
  Reference,
}

export class Hash {
  low = 0;
  high = 0;

  /** Each word goes through a round of MurmurHash3's finalizer, with different constants. */
  addInt(word: number): this {
    const low = Math.imul(this.low ^ word, 0x85ebca6b);
    const high = Math.imul(this.high + word + 1, 0xc2b2ae35);
    this.low = (low ^ (low >>> 15)) + 0x9e3779b9;
    this.high = high ^ (high >>> 13) ^ (low >>> 7);
    return this;
  }

  addText(text: string): this {
    for (let at = 0; at < text.length; at++) this.addInt(text.charCodeAt(at));
    return this.addInt(-1);
  }

  /** Adds a member of a set, whose order must not count. */
  addUnordered({ low, high }: Hash): void {
    this.low = (this.low + low) | 0;
    this.high = (this.high + high) | 0;
  }

  toString(): string {
    return `${(this.low | 0).toString(36)}.${this.high.toString(36)}`;
  }
}

export abstract class HeapHash extends Hash {
  private readonly numbers = new Map<Holder, number>();

  /** Undefined for what the program cannot reach. */
  numberOf(holder: Holder): number | undefined {
    return this.numbers.get(holder);
  }

  protected addValue(value: Value | undefined): void {
    if (value === null || value === undefined) return void this.addInt(Tag.Nothing);
    if (typeof value === 'number') return this.addNumber(value);
    if (!this.numbers.has(value)) this.numbers.set(value, this.numbers.size);
    this.addInt(Tag.Reference).addInt(this.numbers.get(value) as number);
  }

  protected addStatics(statics: Holder, indexes: number[]): void {
    if (this.numbers.has(statics)) return;
    this.numbers.set(statics, this.numbers.size);
    for (const index of indexes.filter((each) => each >= 0).sort((a, b) => a - b)) {
      const { value, high } = statics.fieldAt(index) as Field;
      this.addValue(value);
      this.addInt(high);
    }
  }

  /** Adds the objects that the values so far lead to. */
  protected addReachable(): void {
    for (const holder of this.numbers.keys()) {
      if (!(holder instanceof HeapObject)) continue;
      const { header } = holder;
      this.addInt(header?.identityHash ?? 0);
      this.addInt(header?.monitor?.owner?.id ?? 0).addInt(header?.monitor?.entries ?? 0);
      if (header?.payload instanceof JavaClass) this.addText(header.payload.name);
      else this.addObject(holder);
    }
  }

  protected abstract addObject(object: HeapObject): void;

  protected addContents(object: HeapObject, ignoredField?: string): void {
    if (object instanceof JavaArray) {
      for (const element of (object as JavaArray).data) this.addValue(element);
      return void this.addInt(object.length);
    }
    for (const { name, key, highKey, kind } of object.cls.instanceFields) {
      if (name !== ignoredField) this.addValue(object[key]);
      if (kind === 'J') this.addValue(object[highKey]);
    }
  }

  private addNumber(value: number): void {
    if (Object.is(value | 0, value)) return void this.addInt(Tag.Int).addInt(value);
    const low = LONG_MATH.doubleToBits(value);
    this.addInt(Tag.Double).addInt(low).addInt(LONG_MATH.result.high);
  }
}
