import { Random, RandomStream } from '../../random.js';
import type { Vm } from '../../vm.js';
import { codeOf, SystemError } from '../errno.js';
import { ANY_ADDRESS, type Endpoint, isThisMachine } from './addresses.js';

/** The ports of one protocol that the program's sockets hold. */
export class Ports<Socket> {
  /** By port, and then by address. */
  private readonly holders = new Map<number, Map<string, Socket>>();
  private readonly ephemeral: { readonly first: number; readonly count: number };
  private next: number;

  constructor(vm: Vm) {
    const { first, last } = vm.platform.conventions.ephemeralPorts;
    this.ephemeral = { first, count: last - first + 1 };
    this.next = new Random(vm.options.seed, RandomStream.Ports).below(this.ephemeral.count);
  }

  /**
   * For port 0 the seed picks one, so that it is the same in every run in which no other process
   * holds it. `claim` takes the port on the host too, or throws.
   */
  bind(socket: Socket, wanted: Endpoint, claim?: (endpoint: Endpoint) => void): Endpoint {
    if (!isThisMachine(wanted.address)) throw new SystemError('EADDRNOTAVAIL');
    if (wanted.port !== 0) return this.take(socket, wanted, claim);
    for (let tried = 1; ; tried++) {
      const port = this.ephemeral.first + (this.next++ % this.ephemeral.count);
      try {
        return this.take(socket, { ...wanted, port }, claim);
      } catch (error) {
        if (codeOf(error) !== 'EADDRINUSE' || tried === this.ephemeral.count) throw error;
      }
    }
  }

  unbind({ address, port }: Endpoint): void {
    const byAddress = this.holders.get(port);
    byAddress?.delete(address);
    if (byAddress?.size === 0) this.holders.delete(port);
  }

  /** The program's socket that gets what is sent to an endpoint. */
  find({ address, port }: Endpoint): Socket | undefined {
    const byAddress = this.holders.get(port);
    if (byAddress === undefined || !isThisMachine(address)) return undefined;
    return byAddress.get(address) ?? byAddress.get(ANY_ADDRESS);
  }

  private take(socket: Socket, endpoint: Endpoint, claim?: (endpoint: Endpoint) => void): Endpoint {
    const { address, port } = endpoint;
    const isHeld =
      address === ANY_ADDRESS ? this.holders.has(port) : this.find(endpoint) !== undefined;
    if (isHeld) throw new SystemError('EADDRINUSE');
    claim?.(endpoint);
    this.holders.set(
      port,
      (this.holders.get(port) ?? new Map<string, Socket>()).set(address, socket),
    );
    return endpoint;
  }
}
