/** The network and the processes around the program, and what they mean for virtual time. */
import { Unsupported } from '../../java-error.js';
import { Unrepeatable } from '../../search/unrepeatable.js';
import type { EventSource } from '../../threads/io-waits.js';
import type { Vm } from '../../vm.js';
import type { Endpoint } from '../channels/addresses.js';
import { SystemError } from '../errno.js';
import { FileChanges } from '../undo/file-changes.js';
import type { Binding, Call, MulticastRoute, Order, OutsideEvent, Post } from './protocol.js';
import { WorkerPort } from './worker-port.js';

/** What this machine answers at once arrives within this, and so does not change the schedule. */
const GRACE_MILLIS = 250;
/** How long a slow reader has, after the program's end, to take what was written to it. */
const FLUSH_SECONDS = 30;
const ANSWER_MILLIS = 60_000;
/** A program that talks to its own server is taken to expect no other client for this long. */
const OWN_CLIENT_NANOS = 600e9;
/** A datagram that leaves or enters the program may be followed by another for this long. */
const DATAGRAM_NANOS = 60e9;

/** The orders whose effects outlast a schedule. */
const LASTING: Readonly<Partial<Record<(Call | Order)['type'], string>>> = {
  spawn: 'what a subprocess does',
  connect: 'what is sent to another process',
  'send-datagram': 'what is sent to another process',
};

function portOf(order: Binding | Call | Order): number | undefined {
  if (!('at' in order || 'to' in order)) return undefined;
  const address = 'at' in order ? order.at : order.to;
  return 'port' in address ? address.port : undefined;
}

export class Outside implements EventSource {
  /** The ids of the connections, processes and lookups that can still do something. */
  readonly active = new Set<number>();
  /** The port of each, by id. A Unix-domain socket has none. */
  private readonly listeners = new Map<number, number | undefined>();
  private readonly handlers = new Map<number, Post>();
  private port: WorkerPort | null = null;
  /** That of a search's checkpoint, which no schedule ends. */
  private keptPort: WorkerPort | null = null;
  private lastId = 0;
  /** These are another worker's: see `setAside`. */
  private olderIds = new Set<number>();
  private olderPorts = new Map<number, number | undefined>();
  /** A test's schedule has closed these, but the host holds them for the suite's run. */
  private readonly heldPorts = new Set<number>();
  /** These two are virtual times. */
  private ownClientsUntil = 0;
  private datagramsUntil = 0;

  constructor(private readonly vm: Vm) {}

  needsRealTime(): boolean {
    const { now } = this.vm.threads.clock;
    if (this.active.size > 0 || now < this.datagramsUntil) return true;
    return this.listeners.size > 0 && now >= this.ownClientsUntil;
  }

  deliver(): void {
    if (!this.worker.hasEvents()) return;
    for (const event of this.worker.takeEvents()) this.dispatch(event);
  }

  awaitEvent(milliseconds: number): boolean {
    return this.worker.awaitEvent(milliseconds);
  }

  awaitBriefly(isDone: () => boolean): void {
    this.await(isDone, GRACE_MILLIS);
  }

  noteOwnClient(): void {
    this.ownClientsUntil = this.vm.threads.clock.now + OWN_CLIENT_NANOS;
  }

  newId(): number {
    return ++this.lastId;
  }

  /** The handler gets the events of an id until it is closed. */
  handle(id: number, handler: Post): void {
    this.handlers.set(id, handler);
  }

  post(order: Call | Order): void {
    if (!this.olderIds.has(order.id)) return this.send(order);
    if (order.type !== 'close' && order.type !== 'reset')
      throw new Unrepeatable('it uses a socket or a process that is older than its second thread');
  }

  /** Blocks every thread until the worker has answered, which takes no more than a system call. */
  call(call: Call): number {
    const answer = this.ask(call);
    if (answer?.type === 'done') return answer.value;
    if (answer?.type === 'failed') throw new SystemError(answer.code);
    throw new Unsupported("racecheck's worker for sockets and subprocesses does not answer");
  }

  /** Binds a socket of the host, and returns its id. */
  listen(binding: Binding, handler: Post): number {
    const id = this.newId();
    this.call({ ...binding, id });
    this.listeners.set(id, portOf(binding));
    this.handle(id, handler);
    return id;
  }

  sendDatagram(id: number, bytes: Uint8Array, to: Endpoint, route: MulticastRoute | null): void {
    this.noteDatagram();
    this.post({ type: 'send-datagram', id, bytes, to, route });
  }

  close(id: number, type: 'close' | 'reset' = 'close'): void {
    for (const table of [this.handlers, this.listeners, this.active]) table.delete(id);
    const port = this.olderPorts.get(id);
    if (port !== undefined) this.heldPorts.add(port);
    this.post({ type, id });
  }

  /** What the program has written must leave before the worker ends. */
  finish(): void {
    if (this.port === null) return;
    const { host } = this.vm;
    const id = this.newId();
    let isFlushed = false;
    this.handle(id, () => (isFlushed = true));
    this.post({ type: 'finish', id });
    for (let waited = 0; !isFlushed && waited < FLUSH_SECONDS; waited++) {
      this.await(() => isFlushed, 1000);
      if (host.stopRequested()) break;
    }
    if (!isFlushed) host.warn('another process has not read all that the program wrote to it');
    this.port.stop();
  }

  keepWorker(): void {
    this.keptPort = this.port;
  }

  finishNewerWorker(): void {
    if (this.port !== this.keptPort) this.finish();
  }

  /** A test's schedules get a worker of their own, so that what arrives for the suite's run waits for it. */
  setAside(): void {
    this.port = null;
    this.olderIds = new Set(this.handlers.keys());
    this.olderPorts = new Map(this.listeners);
    this.active.clear();
    this.listeners.clear();
  }

  private get worker(): WorkerPort {
    if (this.port !== null) return this.port;
    this.vm.threads.io.sources.push(this);
    return (this.port = new WorkerPort());
  }

  private send(order: Call | Order): void {
    const port = portOf(order);
    if (port !== undefined && this.heldPorts.has(port))
      throw new Unrepeatable(
        `it uses port ${port} after closing a socket that is older than its second thread`,
      );
    const effect = LASTING[order.type];
    if (effect !== undefined) this.vm.service(FileChanges).cannotUndo(effect);
    this.worker.post(order);
  }

  private noteDatagram(): void {
    this.datagramsUntil = this.vm.threads.clock.now + DATAGRAM_NANOS;
  }

  private dispatch(event: OutsideEvent): void {
    const handler = this.handlers.get(event.id);
    if (event.type === 'accepted' && handler === undefined) this.close(event.connection, 'reset');
    if (event.type === 'accepted') this.ownClientsUntil = 0;
    if (event.type === 'datagram') this.noteDatagram();
    handler?.(event);
  }

  private ask(call: Call): OutsideEvent | undefined {
    let answer: OutsideEvent | undefined;
    this.handle(call.id, (event) => (answer = event));
    this.send(call);
    this.await(() => answer !== undefined, ANSWER_MILLIS);
    this.handlers.delete(call.id);
    return answer;
  }

  /** Takes no event after the one that it waits for: the next may be for a handler yet to be set. */
  private await(isDone: () => boolean, milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    while (!isDone() && performance.now() < deadline) {
      this.awaitEvent(deadline - performance.now());
      const [event] = this.worker.takeEvents();
      if (event !== undefined) this.dispatch(event);
    }
  }
}
