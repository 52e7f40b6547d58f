import type { Place } from '../../instrumentation/events/place.js';
import type { Value } from '../heap/values.js';
import { Env, raise } from '../task.js';
import type { Continuation, JavaThread } from './java-thread.js';

export type WordCall = (thread: JavaThread, place: Place, ...words: never[]) => Value | void;

/** A call that synchronizes, put off because its thread's slice was over. */
export class PostponedCall implements Continuation {
  constructor(
    readonly place: Place,
    private readonly call: WordCall,
    readonly words: Value[],
    /** Whether it may change what it synchronizes on. */
    readonly writes: boolean,
  ) {}

  /** Suspends the thread, which makes the call when it next runs. */
  await(thread: JavaThread): null {
    thread.suspend();
    thread.unwound.push(this);
    return null;
  }

  resume(thread: JavaThread): Value {
    try {
      return this.call(thread, this.place, ...(this.words as never[])) ?? null;
    } catch (error) {
      return raise(new Env(thread, this.place), error);
    }
  }

  values(): Value[] {
    return this.words;
  }
}
