import type { SyncVariable } from '../../../instrumentation/events/holder.js';
import type { Env, Task } from '../../task.js';
import { notifyWatchers } from '../../threads/io-waits.js';
import type { Vm } from '../../vm.js';
import { SystemError } from '../errno.js';
import { Outside } from '../outside/outside.js';
import { destinationOf, type Endpoint, isThisMachine, sourceOf, UNBOUND } from './addresses.js';
import { Channel, Poll } from './channel.js';
import { received, sentBy } from './inbox.js';
import { Ports } from './ports.js';
import { defaultOptions } from './socket-options.js';

const MAX_DATAGRAM_BYTES = 65507;
/** More than this many unread datagrams are dropped, as by a full buffer. */
const MAX_QUEUED = 4096;

class UdpPorts extends Ports<UdpSocket> {}

export interface Datagram {
  readonly bytes: Uint8Array;
  readonly from: Endpoint;
  readonly sending: SyncVariable | null;
}

/** A datagram from the program to its own socket never leaves the VM. */
export class UdpSocket extends Channel {
  readonly options = defaultOptions();
  /** The only peer, once it is connected. */
  remote = UNBOUND;
  private bound = UNBOUND;
  private hostId: number | null = null;
  private readonly queue: Datagram[] = [];

  constructor(private readonly vm: Vm) {
    super();
  }

  get local(): Endpoint {
    const hasLocalPeer = this.remote !== UNBOUND && isThisMachine(this.remote.address);
    return hasLocalPeer ? sourceOf(this.bound, this.remote) : this.bound;
  }

  reachesOutside(): boolean {
    return true;
  }

  bind(wanted: Endpoint): void {
    if (this.hostId !== null) throw new SystemError('EINVAL');
    this.bound = this.vm.service(UdpPorts).bind(this, wanted, (at) => {
      this.hostId = this.vm.service(Outside).listen('bind-datagram', at, (event) => {
        if (event.type === 'datagram') this.admit({ ...event, sending: null });
      });
    });
  }

  *receive(env: Env): Task<Datagram> {
    yield* this.awaitEvents(env, Poll.in);
    const datagram = this.queue.shift() as Datagram;
    received(env.thread, datagram.sending);
    return datagram;
  }

  sendTo({ thread }: Env, message: Uint8Array, wanted: Endpoint): number {
    if (this.closed) throw new SystemError('EPIPE');
    if (message.length > MAX_DATAGRAM_BYTES) throw new SystemError('EMSGSIZE');
    if (this.hostId === null) this.bind(UNBOUND);
    const [bytes, to] = [new Uint8Array(message), destinationOf(wanted)];
    const outside = this.vm.service(Outside);
    const receiver = this.vm.service(UdpPorts).find(to);
    if (receiver === undefined) {
      outside.sendDatagram(this.hostId as number, bytes, to);
    } else {
      receiver.admit({ bytes, from: sourceOf(this.bound, to), sending: sentBy(thread) });
      outside.noteOwnClient();
    }
    return bytes.length;
  }

  /** What does not fit is lost. */
  override *read(env: Env, target: Uint8Array): Task<number> {
    const bytes = (yield* this.receive(env)).bytes.subarray(0, target.length);
    target.set(bytes);
    return bytes.length;
  }

  override *send(env: Env, bytes: Uint8Array): Task<number> {
    return this.sendTo(env, bytes, this.remote);
  }

  protected readiness(): number {
    return this.queue.length > 0 ? Poll.in | Poll.out : Poll.out;
  }

  protected release(): void {
    if (this.hostId === null) return;
    this.vm.service(UdpPorts).unbind(this.bound);
    this.vm.service(Outside).close(this.hostId);
  }

  private admit(datagram: Datagram): void {
    const { address, port } = datagram.from;
    const isWanted =
      this.remote === UNBOUND || (address === this.remote.address && port === this.remote.port);
    if (!isWanted || this.queue.length === MAX_QUEUED) return;
    this.queue.push(datagram);
    notifyWatchers(this);
  }
}
