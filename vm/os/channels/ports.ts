import { Random, RandomStream } from '../../random.js';
import type { Vm } from '../../vm.js';
import { codeOf, SystemError } from '../errno.js';
import { ANY_ADDRESS, type Endpoint, isThisMachine } from './addresses.js';

interface Binding<Socket> {
  readonly address: string;
  readonly socket: Socket;
}

/** Takes a port on the host too, or throws. */
type Claim = (endpoint: Endpoint) => void;

/** The ports of one protocol that the program's sockets hold. */
export class Ports<Socket> {
  /** By port, with the newest last. */
  private readonly bindings = new Map<number, Binding<Socket>[]>();
  private readonly ephemeral: { readonly first: number; readonly count: number };
  private next: number;

  constructor(vm: Vm) {
    const { first, last } = vm.platform.conventions.ephemeralPorts;
    this.ephemeral = { first, count: last - first + 1 };
    this.next = new Random(vm.options.seed, RandomStream.Ports).below(this.ephemeral.count);
  }

  /**
   * For port 0 the seed picks one, so that it is the same in every run in which no other process
   * holds it.
   */
  bind(socket: Socket, wanted: Endpoint, claim?: Claim): Endpoint {
    if (!this.canBindTo(wanted.address)) throw new SystemError('EADDRNOTAVAIL');
    if (wanted.port !== 0) {
      const rivals = this.overlapping(wanted).filter((other) => !this.canShare(socket, other));
      return this.take(socket, wanted, rivals, claim);
    }
    for (let tried = 1; ; tried++) {
      const port = this.ephemeral.first + (this.next++ % this.ephemeral.count);
      try {
        return this.take(socket, { ...wanted, port }, this.overlapping({ ...wanted, port }), claim);
      } catch (error) {
        if (codeOf(error) !== 'EADDRINUSE' || tried === this.ephemeral.count) throw error;
      }
    }
  }

  unbind(socket: Socket, port: number): void {
    const others = this.bindingsOf(port).filter((each) => each.socket !== socket);
    if (others.length === 0) this.bindings.delete(port);
    else this.bindings.set(port, others);
  }

  /** The program's socket that gets what is sent to an endpoint of this machine. */
  find({ address, port }: Endpoint): Socket | undefined {
    const bindings = this.bindingsOf(port);
    if (bindings.length === 0 || !isThisMachine(address)) return undefined;
    const boundTo = (wanted: string): Socket | undefined =>
      bindings.findLast((each) => each.address === wanted)?.socket;
    return boundTo(address) ?? boundTo(ANY_ADDRESS);
  }

  /** The sockets on the port whose address is the same, or where either is the wildcard. */
  overlapping({ address, port }: Endpoint): Socket[] {
    return this.bindingsOf(port)
      .filter((each) => address === ANY_ADDRESS || [address, ANY_ADDRESS].includes(each.address))
      .map(({ socket }) => socket);
  }

  protected canBindTo(address: string): boolean {
    return isThisMachine(address);
  }

  protected canShare(_socket: Socket, _other: Socket): boolean {
    return false;
  }

  private bindingsOf(port: number): Binding<Socket>[] {
    return this.bindings.get(port) ?? [];
  }

  private take(socket: Socket, endpoint: Endpoint, rivals: Socket[], claim?: Claim): Endpoint {
    if (rivals.length > 0) throw new SystemError('EADDRINUSE');
    claim?.(endpoint);
    const { address, port } = endpoint;
    this.bindings.set(port, [...this.bindingsOf(port), { address, socket }]);
    return endpoint;
  }
}
