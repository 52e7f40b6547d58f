import type { SyncVariable } from '../../../instrumentation/events/holder.js';
import type { Env, Task } from '../../task.js';
import { notifyWatchers } from '../../threads/io-waits.js';
import type { Vm } from '../../vm.js';
import { SystemError } from '../errno.js';
import { Outside } from '../outside/outside.js';
import { Poll } from './channel.js';
import { received } from './inbox.js';
import type { Link } from './link.js';
import { defaultOptions, type SocketOption } from './socket-options.js';
import { StreamChannel } from './stream-channel.js';

interface Arrival<Address> {
  readonly socket: StreamSocket<Address>;
  readonly connecting: SyncVariable | null;
}

/**
 * What TCP and Unix-domain sockets have in common. A server's socket listens on the host too, for
 * clients outside. A connection from the program to its own server never leaves the VM.
 */
export abstract class StreamSocket<Address = unknown> extends StreamChannel {
  readonly options = defaultOptions();
  local: Address;
  remote: Address;
  /** The host's listening socket. */
  protected hostId: number | null = null;
  protected listening = false;
  private readonly arrivals: Arrival<Address>[] = [];

  constructor(vm: Vm, unbound: Address) {
    super(vm);
    this.local = this.remote = unbound;
  }

  /** A new socket of the same family, for a connection that arrives. */
  protected abstract newAccepted(): StreamSocket<Address>;

  override reachesOutside(): boolean {
    return this.listening || super.reachesOutside();
  }

  setOption(option: SocketOption, value: number): void {
    this.options[option] = value;
    if (this.isLinked) this.link.keepUrgentData(this.options.SO_OOBINLINE !== 0);
  }

  listen(): void {
    this.listening = true;
  }

  *accept(env: Env): Task<StreamSocket<Address>> {
    yield* this.awaitEvents(env, Poll.in);
    const arrival = this.arrivals.shift();
    if (arrival === undefined) throw new SystemError('EINVAL');
    received(env.thread, arrival.connecting);
    return arrival.socket;
  }

  /** Waits for a connection that has been begun, and fails if it does. */
  *finishConnecting(env: Env): Task<void> {
    yield* this.awaitEvents(env, Poll.out);
    this.link.reportFailure();
  }

  protected override attach(link: Link): void {
    super.attach(link);
    link.keepUrgentData(this.options.SO_OOBINLINE !== 0);
  }

  protected override readiness(): number {
    if (!this.listening) return super.readiness();
    return this.arrivals.length > 0 ? Poll.in : 0;
  }

  protected override release(): void {
    super.release();
    this.closeOnHost();
    for (const { socket } of this.arrivals.splice(0)) socket.link.close(null, true);
  }

  protected closeOnHost(): void {
    if (this.hostId !== null) this.vm.service(Outside).close(this.hostId);
    this.hostId = null;
  }

  protected admit(
    link: Link,
    local: Address,
    remote: Address,
    connecting: SyncVariable | null,
  ): void {
    const socket = this.newAccepted();
    socket.local = local;
    socket.remote = remote;
    socket.attach(link);
    this.arrivals.push({ socket, connecting });
    notifyWatchers(this);
  }
}
