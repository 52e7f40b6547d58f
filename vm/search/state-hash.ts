/**
 * The fingerprint of a state for the exhaustive search. What the JDK's housekeeping or a test framework
 * made before the checkpoint is looked into only if it is a thread, or the program has used it.
 */
import type { Holder } from '../../instrumentation/events/holder.js';
import { HeapObject } from '../heap/heap-object.js';
import { ClassState, type JavaClass } from '../loading/java-class.js';
import type { JavaThread } from '../threads/java-thread.js';
import { HeapHash } from './heap-hash.js';
import { isProgramsClass, mayHoldProgramsState } from './program-state.js';
import { siteKey } from './racy-accesses.js';
import type { Repeatable } from './repeatable.js';

export class StateHash extends HeapHash {
  private readonly opened: Set<Holder | null>;

  /** `touched` gives the variables that threads have used, by holder. */
  constructor(
    private readonly program: Repeatable,
    touched: ReadonlyMap<Holder | null, ReadonlyMap<number, unknown>>,
  ) {
    super();
    const { threads, classes, stepper } = program.vm;
    const own = threads.all.filter((each) => !each.system && (!each.ended || program.owns(each)));
    this.opened = new Set([...touched.keys(), ...own.map(({ object }) => object)]);
    this.addInt(stepper?.wakeUps.spuriousLeft ?? 0).addInt(Number(stepper?.wakeUps.hasDelayed));
    this.addInt(Number(stepper?.wakeUps.hasDelayed));
    for (const thread of own) this.addThread(thread, own);
    const started = classes.all.filter(
      (cls) => cls.state !== ClassState.Loaded && isProgramsClass(cls),
    );
    for (const cls of started.sort((a, b) => (a.name < b.name ? -1 : 1))) this.addClass(cls);
    for (const holder of this.oldHolders(touched.keys())) {
      if (holder instanceof HeapObject) this.addValue(holder);
      else this.addStatics(holder, [...(touched.get(holder)?.keys() ?? [])]);
    }
    this.addReachable();
  }

  protected addObject(object: HeapObject): void {
    const old = this.oldNumberOf(object);
    this.addInt(old ?? -1);
    if (old === undefined) this.addText(object.cls.name);
    if (old === undefined || this.opened.has(object) || mayHoldProgramsState(object))
      this.addContents(object);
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
}
