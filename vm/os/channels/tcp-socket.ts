import type { SyncVariable } from '../../../instrumentation/events/holder.js';
import type { Env, Task } from '../../task.js';
import { notifyWatchers } from '../../threads/io-waits.js';
import type { JavaThread } from '../../threads/java-thread.js';
import type { Vm } from '../../vm.js';
import { SystemError } from '../errno.js';
import { OuterLink } from '../outside/outer-link.js';
import { Outside } from '../outside/outside.js';
import type { OutsideEvent } from '../outside/protocol.js';
import { destinationOf, type Endpoint, isThisMachine, sourceOf, UNBOUND } from './addresses.js';
import { Poll } from './channel.js';
import { received, sentBy } from './inbox.js';
import { InnerLink } from './inner-link.js';
import type { Link } from './link.js';
import { Ports } from './ports.js';
import { defaultOptions } from './socket-options.js';
import { StreamChannel } from './stream-channel.js';

class TcpPorts extends Ports<TcpSocket> {}

interface Arrival {
  readonly socket: TcpSocket;
  readonly connecting: SyncVariable | null;
}

/**
 * A server's socket listens on the host too, for clients outside. A connection from the program
 * to its own server never leaves the VM.
 */
export class TcpSocket extends StreamChannel {
  readonly options = defaultOptions();
  local = UNBOUND;
  remote = UNBOUND;
  /** What it holds in the table of ports. An accepted socket holds nothing. */
  private bound: Endpoint | null = null;
  /** The host's listening socket. */
  private hostId: number | null = null;
  private listening = false;
  private readonly arrivals: Arrival[] = [];

  constructor(
    vm: Vm,
    private readonly isServer: boolean,
  ) {
    super(vm);
  }

  override reachesOutside(): boolean {
    return this.listening || super.reachesOutside();
  }

  /** Node cannot bind without listening, so a server does both here. */
  bind(wanted: Endpoint): void {
    if (this.bound !== null) throw new SystemError('EINVAL');
    const listenOnHost = (at: Endpoint): void => {
      this.hostId = this.vm.service(Outside).listen('listen', at, (event) => this.hear(event));
    };
    const claim = this.isServer ? listenOnHost : undefined;
    this.local = this.bound = this.vm.service(TcpPorts).bind(this, wanted, claim);
  }

  listen(): void {
    this.listening = true;
  }

  *accept(env: Env): Task<TcpSocket> {
    yield* this.awaitEvents(env, Poll.in);
    const arrival = this.arrivals.shift();
    if (arrival === undefined) throw new SystemError('EINVAL');
    received(env.thread, arrival.connecting);
    return arrival.socket;
  }

  /** The socket is writable once the connection is made or has failed. */
  beginConnecting(thread: JavaThread, wanted: Endpoint): void {
    this.remote = destinationOf(wanted);
    const server = this.vm.service(TcpPorts).find(this.remote);
    if (server?.listening) this.connectInside(thread, server);
    else this.connectOutside();
  }

  protected override readiness(): number {
    if (!this.listening) return super.readiness();
    return this.arrivals.length > 0 ? Poll.in : 0;
  }

  protected override closesAbruptly(): boolean {
    return this.options.SO_LINGER === 0;
  }

  protected override release(): void {
    super.release();
    if (this.bound !== null) this.vm.service(TcpPorts).unbind(this.bound);
    if (this.hostId !== null) this.vm.service(Outside).close(this.hostId);
    for (const { socket } of this.arrivals.splice(0)) socket.link.close(null, true);
  }

  private connectInside(thread: JavaThread, server: TcpSocket): void {
    if (this.bound === null) this.bind(UNBOUND);
    this.local = sourceOf(this.local, this.remote);
    const [near, far] = InnerLink.pair('socket');
    this.attach(near);
    server.admit(far, this.remote, this.local, sentBy(thread));
    this.vm.service(Outside).noteOwnClient();
  }

  private connectOutside(): void {
    const outside = this.vm.service(Outside);
    const link = new OuterLink(outside, outside.newId());
    this.attach(link);
    link.connect(this.remote, this.bound, (local) => (this.local = local));
    // This machine answers at once, so a refusal comes at the same point of every run.
    if (isThisMachine(this.remote.address)) outside.awaitBriefly(() => !link.connecting);
  }

  private hear(event: OutsideEvent): void {
    if (event.type !== 'accepted') return;
    const link = new OuterLink(this.vm.service(Outside), event.connection);
    this.admit(link, event.local, event.remote, null);
  }

  private admit(
    link: Link,
    local: Endpoint,
    remote: Endpoint,
    connecting: SyncVariable | null,
  ): void {
    const socket = new TcpSocket(this.vm, false);
    socket.local = local;
    socket.remote = remote;
    socket.attach(link);
    this.arrivals.push({ socket, connecting });
    notifyWatchers(this);
  }
}
