import type { SyncVariable } from '../../../instrumentation/events/holder.js';
import type { Env, Task } from '../../task.js';
import { notifyWatchers } from '../../threads/io-waits.js';
import type { JavaThread } from '../../threads/java-thread.js';
import type { Vm } from '../../vm.js';
import { SystemError } from '../errno.js';
import { Outside } from '../outside/outside.js';
import type { OutsideEvent } from '../outside/protocol.js';
import {
  ANY_ADDRESS,
  destinationOf,
  type Endpoint,
  isMulticast,
  isThisMachine,
  outwardAddress,
  sourceOf,
  UNBOUND,
} from './addresses.js';
import { Channel, Poll } from './channel.js';
import { received, sentBy } from './inbox.js';
import { type Membership, Memberships } from './memberships.js';
import { Ports } from './ports.js';
import { defaultOptions, type SocketOption } from './socket-options.js';

const MAX_DATAGRAM_BYTES = 65507;
/** More than this many unread datagrams are dropped, as by a full buffer. */
const MAX_QUEUED = 4096;

class UdpPorts extends Ports<UdpSocket> {
  protected override canBindTo(address: string): boolean {
    return isMulticast(address) || super.canBindTo(address);
  }

  /** As the members of a multicast group do. */
  protected override canShare(...sockets: [UdpSocket, UdpSocket]): boolean {
    return sockets.every(({ options }) => options.SO_REUSEADDR !== 0);
  }
}

export interface Datagram {
  readonly bytes: Uint8Array;
  readonly from: Endpoint;
  readonly sending: SyncVariable | null;
}

/** A datagram from the program to its own socket never leaves the VM, unless it is for a group. */
export class UdpSocket extends Channel {
  readonly options = defaultOptions();
  /** The only peer, once it is connected. */
  remote = UNBOUND;
  readonly memberships = new Memberships();
  /** The address of the interface through which it sends to groups. */
  multicastInterface = ANY_ADDRESS;
  private bound = UNBOUND;
  private hostId: number | null = null;
  private readonly queue: Datagram[] = [];
  /** What the program has sent to a group on this port. The host may bring it a second time. */
  private readonly echoes: Datagram[] = [];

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

  setOption(option: SocketOption, value: number): void {
    this.options[option] = value;
  }

  bind(wanted: Endpoint): void {
    if (this.hostId !== null) throw new SystemError('EINVAL');
    const outside = this.vm.service(Outside);
    const isShared = this.options.SO_REUSEADDR !== 0;
    this.bound = this.vm.service(UdpPorts).bind(this, wanted, (at) => {
      this.hostId = outside.listen({ type: 'bind-datagram', at, isShared }, (event) =>
        this.hear(event),
      );
    });
    for (const membership of this.memberships.joined) this.tellHost('join', membership);
  }

  join(membership: Membership): void {
    this.tellHost('join', membership);
    this.memberships.join(membership);
  }

  drop(membership: Membership): void {
    this.memberships.drop(membership);
    this.tellHost('drop', membership);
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
    if (isMulticast(to.address)) {
      this.sendToGroup(thread, bytes, to);
    } else if (receiver === undefined) {
      outside.sendDatagram(this.hostId as number, bytes, to, null);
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
    this.vm.service(UdpPorts).unbind(this, this.bound.port);
    this.vm.service(Outside).close(this.hostId);
  }

  private tellHost(type: 'join' | 'drop', membership: Membership): void {
    if (this.hostId === null) return;
    const outside = this.vm.service(Outside);
    outside.call({ type, id: outside.newId(), socket: this.hostId, membership });
  }

  /** The program's own members get it here, so that the send is ordered before the receipt. */
  private sendToGroup(thread: JavaThread, bytes: Uint8Array, to: Endpoint): void {
    const loopsBack = this.options.IP_MULTICAST_LOOP !== 0;
    const route = {
      interface: this.multicastInterface,
      timeToLive: this.options.IP_MULTICAST_TTL,
      loopsBack,
    };
    this.vm.service(Outside).sendDatagram(this.hostId as number, bytes, to, route);
    if (!loopsBack) return;
    const address =
      [this.bound.address, this.multicastInterface].find(
        (each) => each !== ANY_ADDRESS && !isMulticast(each),
      ) ?? outwardAddress();
    const datagram = { bytes, from: { address, port: this.bound.port }, sending: sentBy(thread) };
    for (const socket of this.vm.service(UdpPorts).overlapping(to)) {
      if (socket.echoes.push(datagram) > MAX_QUEUED) socket.echoes.shift();
      if (socket.memberships.hears(to.address, address)) socket.admit(datagram);
    }
  }

  private hear(event: OutsideEvent): void {
    if (event.type !== 'datagram') return;
    const { bytes, from } = event;
    const echo = this.echoes.findIndex(
      (each) => each.from.port === from.port && Buffer.compare(each.bytes, bytes) === 0,
    );
    if (echo >= 0 && isThisMachine(from.address)) this.echoes.splice(echo, 1);
    else if (!this.memberships.blocks(null, from.address))
      this.admit({ bytes, from, sending: null });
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
