/** Plays a trace of racecheck's own format into a pipeline, as the VM played the run. */
import { SyncVariable } from '../../events/holder.js';
import type { Pipeline } from '../../pipeline.js';
import type { StuckThreadRecord } from '../../events/stuck-thread.js';
import { BarrierPairs } from '../barrier-pairs.js';
import { BlockReader, CUT } from './block-reader.js';
import { DefinedPlace, Definitions } from './definitions.js';
import {
  BlockKind,
  LOCK_MODES,
  Malformed,
  OUTCOMES,
  QUIET_STATES,
  SPECULATION_STEPS,
  Tag,
  type TraceEnd,
  WAIT_KINDS,
} from '../format.js';
import type { Playback, Reader } from './reader.js';
import { RecordedObject, RecordedThread } from './recorded.js';
import { Things } from './things.js';
import type { InputFile } from '../trace-file.js';
import type { Epoch } from '../../events/epochs.js';

class Freeze {
  constructor(readonly epoch: Epoch) {}
}

export class TraceReader implements Reader {
  events = 0;
  private readonly pipeline: Pipeline;
  private readonly input: BlockReader;
  private readonly things: Things;
  private readonly definitions: Definitions;
  private readonly barriers: BarrierPairs | null;
  private readonly stuck: StuckThreadRecord[] = [];
  private thread: RecordedThread | null = null;

  constructor(
    private readonly file: InputFile,
    start: number,
    omitsCalls: boolean,
    private readonly playback: Playback,
  ) {
    const { pipeline, inspector } = playback;
    this.pipeline = pipeline;
    this.input = new BlockReader(file, start, BlockKind.Records);
    this.things = new Things(this.input, new BlockReader(file, start, BlockKind.Lifetimes));
    this.definitions = new Definitions(this.input, this.things, pipeline, inspector);
    this.barriers = omitsCalls ? new BarrierPairs(pipeline.sync) : null;
  }

  where(): string {
    return `${this.file.name}, at byte ${this.input.offset}, after event ${this.events}`;
  }

  play(): TraceEnd | undefined {
    const { input } = this;
    while (input.nextBlock()) {
      if (this.playback.stopRequested()) return undefined;
      while (input.hasMore) {
        const tag: Tag = input.number();
        if (tag === Tag.End) return this.end();
        this.record(tag);
      }
      this.things.endBlock();
    }
    throw new Malformed(CUT);
  }

  private record(tag: Tag): void {
    if (tag > Tag.Switch) {
      if (this.thread === null) throw new Malformed('an event has no thread');
      if (tag <= Tag.Write) this.access(this.thread, tag === Tag.Write);
      else this.event(this.thread, tag);
      this.events++;
    } else if (tag === Tag.Switch) {
      this.pipeline.endSlice();
      if (this.stuck.length > 0) this.playback.cycleClosed?.(this.stuck.splice(0));
      this.thread = this.things.read(RecordedThread);
    } else if (tag === Tag.Thread) this.fork();
    else if (tag === Tag.Freeze) this.freeze();
    else if (tag === Tag.Stuck) this.stuck.push(this.stuckThread());
    else this.definitions.read(tag);
  }

  private access(thread: RecordedThread, isWrite: boolean): void {
    const { input, things, pipeline, barriers } = this;
    const at = things.peek(input.number());
    if (!(at instanceof DefinedPlace) || !at.place.mode.checks || at.place.site === null)
      throw new Malformed('an access has no place in checked code');
    const object = things.peek((at.lastObject += input.signed()));
    const index = (at.lastIndex += input.signed());
    if (!(object instanceof RecordedObject) || index < 0 || index >= object.length)
      throw new Malformed('an access is to no variable');
    barriers?.beforeUse(thread, object);
    if (object.isArray()) pipeline.elements.access(thread, object, index, isWrite, at.place);
    else pipeline.accessField(thread, object, index, isWrite, at.place);
    if (isWrite) barriers?.afterChange(thread, object);
  }

  private event(thread: RecordedThread, tag: Tag): void {
    const { things, pipeline } = this;
    const { sync, listeners } = pipeline;
    switch (tag) {
      case Tag.Acquire:
        return sync.acquire(thread, things.read(SyncVariable));
      case Tag.Release:
        return sync.release(thread, things.read(SyncVariable));
      case Tag.Join:
        return sync.join(thread, things.read(RecordedThread));
      case Tag.Lock:
      case Tag.Unlock:
        return this.lock(thread, things.read(RecordedObject), tag === Tag.Lock);
      case Tag.Blocked: {
        const lock = things.read(RecordedObject);
        return listeners?.blocked(thread, lock);
      }
      case Tag.Wait:
        return listeners?.waits(thread);
      case Tag.Notify: {
        const waiter = things.read(RecordedThread);
        return listeners?.notified(thread, waiter);
      }
      case Tag.ReadFinal: {
        const value = things.read(RecordedObject);
        return pipeline.finalFields.read(thread, things.read(Freeze).epoch, value);
      }
      case Tag.Speculate:
        return this.speculate(thread, things.read(RecordedObject));
      case Tag.Transaction:
        listeners?.beganTransaction(thread);
        return sync.endSpan(thread);
      case Tag.Quiet:
        return sync.setQuietCall(thread, this.input.member(QUIET_STATES));
      case Tag.Overlook:
        return sync.overlook(thread, things.read(SyncVariable));
      case Tag.Ended:
        return pipeline.threadEnded(thread);
      case Tag.Call:
        return this.call(thread);
      default:
        throw new Malformed(`there is no record of kind ${tag}`);
    }
  }

  private lock(thread: RecordedThread, lock: RecordedObject, takes: boolean): void {
    const mode = this.input.member(LOCK_MODES);
    if (takes) {
      thread.lockingAt = this.things.readOptional(DefinedPlace)?.place ?? null;
      this.pipeline.sync.locked(thread, lock, mode);
      this.barriers?.beforeUse(thread, lock);
    } else {
      this.barriers?.afterChange(thread, lock);
      this.pipeline.sync.unlocked(thread, lock, mode);
    }
  }

  private speculate(thread: RecordedThread, lock: RecordedObject): void {
    const step = this.input.member(SPECULATION_STEPS);
    if (step === 'begin') this.pipeline.optimisticReads.begin(thread, lock);
    else this.pipeline.optimisticReads.validated(thread, lock, step === 'valid');
  }

  private call(thread: RecordedThread): void {
    const { things, barriers } = this;
    if (barriers === null) throw new Malformed('a call is omitted, but the header names no class');
    things.read(DefinedPlace);
    const read = [things.readList(RecordedObject), things.readList(SyncVariable)] as const;
    const changed = [things.readList(RecordedObject), things.readList(SyncVariable)] as const;
    barriers.call(
      thread,
      { read: read[0], changed: changed[0] },
      { read: read[1], changed: changed[1] },
    );
  }

  private fork(): void {
    const { things } = this;
    const parent = things.readOptional(RecordedThread);
    const place = things.readOptional(DefinedPlace)?.place ?? null;
    const child = new RecordedThread(`thread ${things.nextNumber}`);
    child.daemon = this.input.flag();
    things.add(child);
    this.pipeline.sync.fork(parent, child, place);
    this.events++;
  }

  private freeze(): void {
    if (this.thread === null) throw new Malformed('an event has no thread');
    this.things.add(new Freeze(this.pipeline.finalFields.freeze(this.thread)));
  }

  private stuckThread(): StuckThreadRecord {
    const { things } = this;
    return {
      thread: things.read(RecordedThread),
      kind: this.input.member(WAIT_KINDS),
      place: things.read(DefinedPlace).place,
      target: things.readOptional(RecordedObject),
      heldBy: things.readOptional(RecordedThread),
    };
  }

  private end(): TraceEnd {
    const end = this.outcome();
    // A file that has lost its tail is cut, although none of its events is missing.
    if (this.input.isCut || !this.input.endsWithLifetimes()) throw new Malformed(CUT);
    return end;
  }

  private outcome(): TraceEnd {
    const outcome = this.input.member(OUTCOMES);
    if (outcome === 'exited') return { outcome, exitCode: this.input.signed() };
    if (outcome === 'error') return { outcome, message: this.input.string() };
    if (outcome !== 'deadlock') return { outcome };
    if (this.stuck.length === 0) throw new Malformed('a deadlock has no thread');
    return { outcome, threads: this.stuck };
  }
}
