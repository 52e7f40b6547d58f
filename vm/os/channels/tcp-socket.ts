import type { JavaThread } from '../../threads/java-thread.js';
import type { Vm } from '../../vm.js';
import { SystemError } from '../errno.js';
import { OuterLink } from '../outside/outer-link.js';
import { Outside } from '../outside/outside.js';
import type { OutsideEvent } from '../outside/protocol.js';
import { destinationOf, type Endpoint, isThisMachine, sourceOf, UNBOUND } from './addresses.js';
import { sentBy } from './inbox.js';
import { InnerLink } from './inner-link.js';
import { Ports } from './ports.js';
import { StreamSocket } from './stream-socket.js';

class TcpPorts extends Ports<TcpSocket> {}

export class TcpSocket extends StreamSocket<Endpoint> {
  /** What it holds in the table of ports. An accepted socket holds nothing. */
  private bound: Endpoint | null = null;

  constructor(
    vm: Vm,
    private readonly isServer: boolean,
  ) {
    super(vm, UNBOUND);
  }

  /** Node cannot bind without listening, so a server does both here. */
  bind(wanted: Endpoint): void {
    if (this.bound !== null) throw new SystemError('EINVAL');
    const listenOnHost = (at: Endpoint): void => {
      this.hostId = this.vm
        .service(Outside)
        .listen({ type: 'listen', at }, (event) => this.hear(event));
    };
    const claim = this.isServer ? listenOnHost : undefined;
    this.local = this.bound = this.vm.service(TcpPorts).bind(this, wanted, claim);
  }

  /** The socket is writable once the connection is made or has failed. */
  beginConnecting(thread: JavaThread, wanted: Endpoint): void {
    this.remote = destinationOf(wanted);
    const server = this.vm.service(TcpPorts).find(this.remote);
    if (server?.listening) this.connectInside(thread, server);
    else this.connectOutside();
  }

  protected newAccepted(): TcpSocket {
    return new TcpSocket(this.vm, false);
  }

  protected override closesAbruptly(): boolean {
    return this.options.SO_LINGER === 0;
  }

  protected override release(): void {
    super.release();
    if (this.bound !== null) this.vm.service(TcpPorts).unbind(this, this.bound.port);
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
}
