/** Plays a trace in the STD format of the RAPID tools, whose lines are such as `T1|w(V7)|42`. */
import { SyncVariable } from '../../events/holder.js';
import { Mode, Role } from '../../events/mode.js';
import type { Pipeline } from '../../pipeline.js';
import { Place, PlaceTree } from '../../events/place.js';
import { Malformed, type TraceEnd, TraceError } from '../format.js';
import type { Playback, Reader } from '../read/reader.js';
import {
  RecordedField,
  RecordedObject,
  RecordedSite,
  RecordedThread,
  RecordedType,
} from '../read/recorded.js';
import { StdNames } from './std-names.js';
import { textChunks } from './text-chunks.js';
import type { InputFile } from '../trace-file.js';

const MAX_LINE_BYTES = 1 << 16;
const NEWLINE = 0x0a;
const SPACE = 0x20;
const BAR = 0x7c;
const OPEN = 0x28;
const CLOSE = 0x29;
const BYTE_ORDER_MARK = Buffer.from('\ufeff');
/** Published traces have these too. They request a lock, or mark a transaction or a branch. */
const IGNORED = ['req', 'begin', 'end', 'enter', 'exit', 'branch', 'dummy'];
const OPERATIONS = ['r', 'w', 'acq', 'rel', 'fork', 'join'] as const;
const MAX_ENTRIES = 1 << 16;
const FORM = 'expected an event such as T1|w(V7)|42';

/** A variable or a lock. There may be millions, so the field is made only if it is asked for. */
class NamedObject extends RecordedObject {
  private field: RecordedField | undefined = undefined;

  constructor(
    private readonly name: string,
    type: RecordedType,
    origin: Place,
  ) {
    super(0, type, origin, 1);
  }

  override fieldAt(): RecordedField {
    return (this.field ??= new RecordedField(this.name, false, '', 'narrow'));
  }

  override typeName(): string {
    return this.name;
  }
}

class Lock extends SyncVariable {
  /** A thread for each entry that has not been left. A published trace may show two holders at once. */
  readonly entries: RecordedThread[] = [];
}

function operationNamed(name: string): (typeof OPERATIONS)[number] | 'ignored' {
  const operation = OPERATIONS.find((each) => each === name);
  if (operation !== undefined || IGNORED.includes(name)) return operation ?? 'ignored';
  throw new Malformed('the operation is none of r, w, acq, rel, fork and join');
}

/** The next of either byte, or else the end of the line. */
function find(line: Buffer, from: number, one: number, other: number): number {
  for (let at = from; ; at++) {
    const byte = line[at];
    if (byte === one || byte === other || byte === NEWLINE) return at;
  }
}

export class StdReader implements Reader {
  events = 0;
  private lineNumber = 1;
  private readonly pipeline: Pipeline;
  private readonly tree = new PlaceTree();
  private readonly operations = new StdNames(operationNamed);
  private readonly threads = new StdNames((name) => new RecordedThread(name));
  private readonly variables = new StdNames((name) => this.objectNamed(name));
  private readonly locks = new StdNames((name) => new Lock('monitor', this.objectNamed(name)));
  private readonly places = new StdNames((location) => this.placeAt(location));
  private readonly type: RecordedType;
  private current: RecordedThread | null = null;

  constructor(
    private readonly file: InputFile,
    private readonly playback: Playback,
  ) {
    this.pipeline = playback.pipeline;
    const field = new RecordedField('', false, '', 'narrow');
    this.type = new RecordedType('', '', null, [field], this.pipeline.fields.untouchedCells(1));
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
    if (this.events === 0) throw new TraceError(`the trace ${this.file.name} holds no event`);
    return { outcome: 'exited', exitCode: 0 };
  }

  /** Returns the unfinished last line. */
  private playLines(text: Buffer): Buffer {
    const isMarked = this.lineNumber === 1 && text.indexOf(BYTE_ORDER_MARK) === 0;
    const end = text.lastIndexOf(NEWLINE) + 1;
    for (let from = isMarked ? BYTE_ORDER_MARK.length : 0; from < end; this.lineNumber++) {
      while (text[from] <= SPACE && text[from] !== NEWLINE) from++;
      from = text[from] === NEWLINE ? from + 1 : this.playLine(text, from);
    }
    return text.subarray(end);
  }

  /** Returns where the next line starts. */
  private playLine(line: Buffer, from: number): number {
    const firstBar = find(line, from, BAR, BAR);
    if (firstBar === from || line[firstBar] !== BAR) throw new Malformed(FORM);
    const operation = firstBar + 1;
    const open = find(line, operation, OPEN, BAR);
    const secondBar = find(line, open, BAR, BAR);
    const newline = find(line, secondBar, NEWLINE, NEWLINE);
    let to = newline;
    while (line[to - 1] <= SPACE) to--;
    if (secondBar + 1 >= to) throw new Malformed(FORM);
    const close = secondBar - 1;
    const hasOperand = open + 1 < close && line[close] === CLOSE;
    const place = this.places.get(line, secondBar + 1, to);
    const thread = this.threads.get(line, from, firstBar);
    if (thread !== this.current) this.switchTo(thread);
    const name = this.operations.get(line, operation, open);
    if (name !== 'ignored' && !hasOperand) throw new Malformed(FORM);
    if (name === 'r' || name === 'w') {
      const variable = this.variables.get(line, open + 1, close);
      this.pipeline.accessField(thread, variable, 0, name === 'w', place);
    } else if (name === 'acq') this.enter(thread, this.locks.get(line, open + 1, close), place);
    else if (name === 'rel') this.leave(thread, this.locks.get(line, open + 1, close));
    else if (name === 'fork')
      this.fork(thread, this.threadNamed(line.subarray(open + 1, close)), place);
    else if (name === 'join') this.join(thread, this.threadNamed(line.subarray(open + 1, close)));
    this.events++;
    return newline + 1;
  }

  /** A thread that nobody forked begins at its first event. */
  private switchTo(thread: RecordedThread): void {
    this.pipeline.endSlice();
    if (thread.id === 0) this.pipeline.sync.fork(null, thread, null);
    this.current = thread;
  }

  private enter(thread: RecordedThread, lock: Lock, place: Place): void {
    const isFirst = !lock.entries.includes(thread);
    if (lock.entries.push(thread) > MAX_ENTRIES)
      throw new Malformed(`a lock is entered more than ${MAX_ENTRIES} times over`);
    thread.lockingAt = place;
    this.pipeline.sync.acquire(thread, lock);
    if (isFirst) this.pipeline.sync.locked(thread, lock.holder as RecordedObject, 'monitor');
  }

  private leave(thread: RecordedThread, lock: Lock): void {
    const { entries } = lock;
    const at = entries.lastIndexOf(thread);
    if (at < 0) throw new Malformed('the thread releases a lock that it does not hold');
    entries[at] = entries[entries.length - 1];
    entries.pop();
    if (entries.includes(thread)) return;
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
    const name = isBare ? Buffer.concat([Buffer.from('T'), operand]) : operand;
    return this.threads.get(name, 0, name.length);
  }

  private objectNamed(name: string): NamedObject {
    return new NamedObject(name, this.type, this.tree.root);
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
