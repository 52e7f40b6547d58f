/**
 * A 64-bit fingerprint of the program's state. Objects are numbered in the order they are reached,
 * so states that differ only in garbage or in the order of allocation are equal. Of the JDK's own
 * objects, only threads and those that the program has synchronized on are looked into.
 */
import type { Holder } from '../../instrumentation/events/holder.js';
import { LONG_MATH } from '../code/long-math.js';
import { HeapObject } from '../heap/heap-object.js';
import { JavaArray } from '../heap/java-array.js';
import type { Value } from '../heap/values.js';
import type { Field } from '../loading/field.js';
import { ClassState, JavaClass } from '../loading/java-class.js';
import type { JavaThread } from '../threads/java-thread.js';
import { siteKey } from './racy-accesses.js';
import type { Repeatable } from './repeatable.js';

enum Tag {
  Nothing = 1,
  Double,
  Reference,
  Old,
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

export class StateHash extends Hash {
  private readonly numbers = new Map<Holder, number>();
  private readonly opened: Set<Holder | null>;

  /** `touched` gives the variables that threads have synchronized on, by holder. */
  constructor(
    private readonly program: Repeatable,
    touched: ReadonlyMap<Holder | null, ReadonlyMap<number, unknown>>,
  ) {
    super();
    const { threads, classes, stepper } = program.vm;
    const own = threads.all.filter(({ system }) => !system);
    this.opened = new Set([...touched.keys(), ...own.map(({ object }) => object)]);
    this.addInt(stepper?.wakeUps.spuriousLeft ?? 0);
    this.addInt(Number(stepper?.wakeUps.hasDelayed));
    for (const thread of own) this.addThread(thread, own);
    const started = classes.all.filter((cls) => !cls.jdk && cls.state !== ClassState.Loaded);
    for (const cls of started.sort((a, b) => (a.name < b.name ? -1 : 1))) this.addClass(cls);
    for (const holder of this.oldHolders(touched.keys())) {
      if (holder instanceof HeapObject) this.addValue(holder);
      else this.addStatics(holder, [...(touched.get(holder)?.keys() ?? [])]);
    }
    for (const holder of this.numbers.keys())
      if (holder instanceof HeapObject) this.addObject(holder);
  }

  /** Undefined for what the program cannot reach. */
  numberOf(holder: Holder): number | undefined {
    return this.numbers.get(holder);
  }

  private oldNumberOf(holder: Holder | null): number | undefined {
    return holder === null ? undefined : this.program.checkpoint.snapshot.numberOf(holder);
  }

  private oldHolders(holders: Iterable<Holder | null>): Holder[] {
    const old = [...holders].filter((holder) => this.oldNumberOf(holder) !== undefined);
    return (old as Holder[]).sort(
      (a, b) => Number(this.oldNumberOf(a)) - Number(this.oldNumberOf(b)),
    );
  }

  private addThread(thread: JavaThread, all: readonly JavaThread[]): void {
    const { wait, deadline, suspended } = thread;
    this.addValue(thread.object);
    this.addText(wait?.kind ?? '').addInt(Number(thread.parkPermit));
    this.addValue(wait !== null && 'target' in wait ? wait.target : null);
    this.addInt(deadline === Infinity ? -1 : all.filter((each) => each.deadline < deadline).length);
    this.addValue(thread.exception);
    for (const frame of suspended) {
      this.addText(siteKey(frame.place.site));
      for (const value of frame.values?.(true) ?? []) this.addValue(value);
    }
    this.addInt(suspended.length);
  }

  private addClass(cls: JavaClass): void {
    if (cls.hidden) return;
    this.addText(cls.name).addInt(cls.state);
    this.addStatics(cls.statics, [...cls.staticFields.keys()]);
  }

  private addStatics(statics: Holder, indexes: number[]): void {
    if (this.numbers.has(statics)) return;
    this.numbers.set(statics, this.numbers.size);
    for (const index of indexes.filter((each) => each >= 0).sort((a, b) => a - b)) {
      const { value, high } = statics.fieldAt(index) as Field;
      this.addValue(value);
      this.addInt(high);
    }
  }

  private addValue(value: Value | undefined): void {
    if (value === null || value === undefined) return void this.addInt(Tag.Nothing);
    if (typeof value === 'number') {
      const low = LONG_MATH.doubleToBits(value);
      return void this.addInt(Tag.Double).addInt(low).addInt(LONG_MATH.result.high);
    }
    if (!this.numbers.has(value)) this.numbers.set(value, this.numbers.size);
    this.addInt(Tag.Reference).addInt(this.numbers.get(value) as number);
  }

  private addObject(object: HeapObject): void {
    const { cls, header } = object;
    this.addInt(header?.identityHash ?? 0);
    this.addInt(header?.monitor?.owner?.id ?? 0).addInt(header?.monitor?.entries ?? 0);
    if (header?.payload instanceof JavaClass) return void this.addText(header.payload.name);
    const old = this.oldNumberOf(object);
    if (old !== undefined) this.addInt(Tag.Old).addInt(old);
    if (old !== undefined && !this.opened.has(object)) return;
    this.addText(cls.name);
    if (object instanceof JavaArray) {
      for (const element of (object as JavaArray).data) this.addValue(element);
      return void this.addInt(object.length);
    }
    for (const { key, highKey, kind } of cls.instanceFields) {
      this.addValue(object[key]);
      if (kind === 'J') this.addValue(object[highKey]);
    }
  }
}
