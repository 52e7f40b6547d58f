/** The fingerprints by which a loop is seen to come round: cheap ones of a thread, and those of the heap. */
import { entryOf } from '../../../instrumentation/entry-of.js';
import type { Holder } from '../../../instrumentation/events/holder.js';
import type { MethodSite } from '../../code/method-site.js';
import { HeapObject } from '../../heap/heap-object.js';
import { JavaArray } from '../../heap/java-array.js';
import { textOf } from '../../heap/strings.js';
import type { Value } from '../../heap/values.js';
import type { Field } from '../../loading/field.js';
import type { Continuation, JavaThread } from '../../threads/java-thread.js';
import type { Vm } from '../../vm.js';
import { Hash, HeapHash } from '../heap-hash.js';
import { retriedOperation } from '../operations.js';
import { isProgramsClass, mayHoldProgramsState } from '../program-state.js';
import { isInTimedWait } from './outside-reads.js';

/** A position goes by so many of the innermost frames. */
const FRAMES_IN_POSITION = 16;
/** Only a cache: a string's text never changes, and strings are most of the JDK's objects. */
const TEXT_HASHES = new WeakMap<HeapObject, number>();

/** A timed wait's numbers are its deadline and the like, which differ each time round. */
function valuesOf(frame: Continuation): Value[] {
  const values = frame.values?.(true) ?? [];
  return isInTimedWait(frame.place) ? values.filter((each) => typeof each !== 'number') : values;
}

function addNumbers(hash: Hash, values: readonly Value[]): void {
  for (const value of values) if (typeof value === 'number') hash.addInt(value);
}

function positionHash({ id, suspended }: JavaThread): Hash {
  const hash = new Hash().addInt(id).addInt(suspended.length);
  for (const frame of suspended.slice(-FRAMES_IN_POSITION)) {
    hash.addInt((frame.place.site as MethodSite | null)?.pc ?? 0);
    addNumbers(hash, valuesOf(frame));
  }
  return hash;
}

/** Where the thread is, and the numbers in its frames. */
export function positionOf(thread: JavaThread): number {
  return positionHash(thread).high;
}

function valuesIn(holder: Holder, index: number): Value[] {
  if (holder instanceof JavaArray) return [(holder as JavaArray).data[index] as Value];
  if (holder instanceof HeapObject) return holder.cls.instanceFields.map(({ key }) => holder[key]);
  return [(holder.fieldAt(index) as Field).value];
}

/**
 * The position, and the numbers in what the thread is about to synchronize on, where most counters are.
 * Given `holders` to number them in, it also counts which object that is.
 */
export function progressOf(thread: JavaThread, holders?: Map<Holder, number>): number {
  const hash = positionHash(thread);
  const operation = thread.synchronizations < 0 ? retriedOperation(thread) : undefined;
  if (!operation?.holder) return hash.high;
  addNumbers(hash, valuesIn(operation.holder, operation.index));
  if (holders) hash.addInt(entryOf(holders, operation.holder, () => holders.size));
  return hash.high;
}

function textHashOf(string: HeapObject): number {
  let hash = TEXT_HASHES.get(string);
  if (hash === undefined) TEXT_HASHES.set(string, (hash = new Hash().addText(textOf(string)).high));
  return hash;
}

/**
 * `near` is what the threads' innermost frames and the application's classes reach, which is far cheaper.
 * Only `whole` tells a loop that changes nothing but the JDK's own objects, such as `Math.random`'s seed.
 */
export type Reach = 'near' | 'whole';

export class LoopState extends HeapHash {
  constructor(
    { classes }: Vm,
    threads: readonly JavaThread[],
    private readonly reach: Reach,
  ) {
    super();
    const isWhole = reach === 'whole';
    for (const thread of threads) {
      this.addInt(positionOf(thread)).addValue(thread.object);
      const frames = thread.suspended.slice(isWhole ? 0 : -FRAMES_IN_POSITION);
      for (const value of frames.flatMap(valuesOf)) this.addValue(value);
    }
    for (const cls of classes.all) {
      if (cls.staticFields.length > 0 && (isWhole || isProgramsClass(cls)))
        this.addStatics(cls.statics, [...cls.staticFields.keys()]);
    }
    this.addReachable();
  }

  /** A thread that has been woken, and has not run yet, is where it was while it waited. */
  protected addObject(object: HeapObject): void {
    const isText = object.cls.name === 'java/lang/String' && object.$value !== null;
    if (isText) this.addInt(textHashOf(object));
    else if (this.reach === 'whole' || mayHoldProgramsState(object))
      this.addContents(object, 'threadStatus');
  }
}
