/** Plays a trace in the STD format of the RAPID tools, whose lines are such as `T1|w(V7)|42`. */
import { SyncVariable } from '../holder.js';
import { Mode, Role } from '../mode.js';
import type { Pipeline } from '../pipeline.js';
import { Place, PlaceTree } from '../place.js';
import { Malformed, type TraceEnd } from './format.js';
import type { Playback, Reader } from './reader.js';
import {
  RecordedField,
  RecordedObject,
  RecordedSite,
  RecordedThread,
  RecordedType,
} from './recorded.js';
import { StdNames } from './std-names.js';
import { textChunks } from './text-chunks.js';
import type { InputFile } from './trace-file.js';

const MAX_LINE_BYTES = 1 << 16;
const [NEWLINE, SPACE, BAR, OPEN, CLOSE, R, W, T] = Buffer.from('\n |()rwT');
const BYTE_ORDER_MARK = Buffer.from('\ufeff');
/** Published traces have these too. They request a lock, or mark a transaction or a branch. */
const IGNORED = ['req', 'begin', 'end', 'enter', 'exit', 'branch', 'dummy'];
const FORM = 'expected an event such as T1|w(V7)|42';

class Lock extends SyncVariable {
  /** How many times each thread has entered. A published trace may show two holders at once. */
  readonly entries = new Map<RecordedThread, number>();
}

function find(line: Buffer, byte: number, from: number, to: number): number {
  let at = from;
  while (at < to && line[at] !== byte) at++;
  return at;
}

export class StdReader implements Reader {
  events = 0;
  private lineNumber = 1;
  private readonly pipeline: Pipeline;
  private readonly tree = new PlaceTree();
  private readonly threads = new StdNames((name) => new RecordedThread(name));
  private readonly variables = new StdNames((name) => this.variableNamed(name));
  private readonly locks = new StdNames((name) => new Lock('monitor', this.objectNamed(name, [])));
  private readonly places = new StdNames((location) => this.placeAt(location));
  private readonly untouched;
  private current: RecordedThread | null = null;

  constructor(
    private readonly file: InputFile,
    private readonly playback: Playback,
  ) {
    this.pipeline = playback.pipeline;
    this.untouched = this.pipeline.fields.untouchedCells(1);
  }

  where(): string {
    return `${this.file.name}:${this.lineNumber}`;
  }

  play(): TraceEnd | undefined {
    let rest: Buffer = Buffer.alloc(0);
    for (const chunk of textChunks(this.file)) {
      if (this.playback.stopRequested()) return undefined;
      rest = this.playLines(Buffer.concat([rest, chunk]));
      if (rest.length > MAX_LINE_BYTES) throw new Malformed(FORM);
    }
    this.playLines(Buffer.concat([rest, Buffer.of(NEWLINE)]));
    if (this.events === 0) throw new Malformed(FORM);
    return { outcome: 'exited', exitCode: 0 };
  }

  /** Returns the unfinished last line. */
  private playLines(text: Buffer): Buffer {
    const isMarked = this.lineNumber === 1 && text.indexOf(BYTE_ORDER_MARK) === 0;
    for (let from = isMarked ? BYTE_ORDER_MARK.length : 0; ; this.lineNumber++) {
      const newline = find(text, NEWLINE, from, text.length);
      if (newline === text.length) return text.subarray(from);
      let to = newline;
      while (to > from && text[to - 1] <= SPACE) to--;
      while (from < to && text[from] <= SPACE) from++;
      if (from < to) this.playLine(text, from, to);
      from = newline + 1;
    }
  }

  private playLine(line: Buffer, from: number, to: number): void {
    const operation = find(line, BAR, from, to) + 1;
    const secondBar = find(line, BAR, operation, to);
    if (operation === from + 1 || secondBar + 1 >= to) throw new Malformed(FORM);
    const open = find(line, OPEN, operation, secondBar);
    const close = secondBar - 1;
    const hasOperand = open + 1 < close && line[close] === CLOSE;
    const place = this.places.get(line, secondBar + 1, to);
    const thread = this.threads.get(line, from, operation - 1);
    if (thread !== this.current) this.switchTo(thread);
    const letter = line[operation];
    if (hasOperand && open === operation + 1 && (letter === R || letter === W)) {
      const variable = this.variables.get(line, open + 1, close);
      this.pipeline.accessField(thread, variable, 0, letter === W, place);
    } else {
      const name = line.toString('latin1', operation, open);
      if (hasOperand) this.synchronize(thread, name, line.subarray(open + 1, close), place);
      else if (!IGNORED.includes(name)) throw new Malformed(FORM);
    }
    this.events++;
  }

  private synchronize(thread: RecordedThread, name: string, operand: Buffer, place: Place): void {
    switch (name) {
      case 'acq':
        thread.lockingAt = place;
        return this.enter(thread, this.locks.get(operand, 0, operand.length));
      case 'rel':
        return this.leave(thread, this.locks.get(operand, 0, operand.length));
      case 'fork':
        return this.fork(thread, this.threadNamed(operand), place);
      case 'join':
        return this.join(thread, this.threadNamed(operand));
      default:
        if (!IGNORED.includes(name))
          throw new Malformed('the operation is none of r, w, acq, rel, fork and join');
    }
  }

  /** A thread that nobody forked begins at its first event. */
  private switchTo(thread: RecordedThread): void {
    this.pipeline.endSlice();
    if (thread.id === 0) this.pipeline.sync.fork(null, thread, null);
    this.current = thread;
  }

  private enter(thread: RecordedThread, lock: Lock): void {
    const entries = lock.entries.get(thread) ?? 0;
    lock.entries.set(thread, entries + 1);
    this.pipeline.sync.acquire(thread, lock);
    if (entries === 0) this.pipeline.sync.locked(thread, lock.holder as RecordedObject, 'monitor');
  }

  private leave(thread: RecordedThread, lock: Lock): void {
    const entries = lock.entries.get(thread) ?? 0;
    if (entries === 0) throw new Malformed('the thread releases a lock that it does not hold');
    if (entries > 1) return void lock.entries.set(thread, entries - 1);
    lock.entries.delete(thread);
    this.pipeline.sync.unlocked(thread, lock.holder as RecordedObject, 'monitor');
    this.pipeline.sync.release(thread, lock);
  }

  /** Published traces fork some threads twice. The second time only orders. */
  private fork(parent: RecordedThread, child: RecordedThread, place: Place): void {
    const { sync } = this.pipeline;
    if (child.id === 0) return sync.fork(parent, child, place);
    const start = new SyncVariable('message', null);
    sync.release(parent, start);
    sync.acquire(child, start);
  }

  /** Should the other thread go on after all, what it does then is not ordered by this join. */
  private join(thread: RecordedThread, ended: RecordedThread): void {
    if (ended.id === 0) return;
    this.pipeline.sync.join(thread, ended);
    this.pipeline.sync.endSpan(ended);
  }

  /** Some tools write `fork(2)` for the thread `T2`. */
  private threadNamed(operand: Buffer): RecordedThread {
    const isBare = /^\d+$/.test(operand.toString('latin1')) && this.current?.name()[0] === 'T';
    const name = isBare ? Buffer.concat([Buffer.of(T), operand]) : operand;
    return this.threads.get(name, 0, name.length);
  }

  private variableNamed(name: string): RecordedObject {
    return this.objectNamed(name, [new RecordedField(name, false, '', 'narrow')]);
  }

  private objectNamed(name: string, fields: RecordedField[]): RecordedObject {
    const type = new RecordedType(name, name, null, fields, this.untouched);
    return new RecordedObject(0, type, this.tree.root, fields.length);
  }

  private placeAt(location: string): Place {
    if (!/^-?\d{1,15}$/.test(location)) throw new Malformed('the location is no whole number');
    const line = Number(location);
    const site = new RecordedSite(0, Role.Application, false, {
      frame: { class: 'trace', method: 'event', file: 'location', line, jdk: false },
      stableName: location,
      stableClassName: 'trace',
      jar: undefined,
      isInTest: false,
    });
    return new Place(this.tree, this.tree.root, site, Mode.application);
  }
}
