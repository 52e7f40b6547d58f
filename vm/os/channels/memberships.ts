import { SystemError } from '../errno.js';
import { ANY_ADDRESS } from './addresses.js';

/** Of a multicast group. All three are addresses. */
export interface Membership {
  readonly group: string;
  readonly interface: string;
  /** The only sender that is heard, or the wildcard. */
  readonly source: string;
}

function isSame(a: Membership, b: Membership): boolean {
  return a.group === b.group && a.interface === b.interface && a.source === b.source;
}

function remove(list: Membership[], membership: Membership): void {
  const index = list.findIndex((each) => isSame(each, membership));
  if (index < 0) throw new SystemError('EADDRNOTAVAIL');
  list.splice(index, 1);
}

/** The groups that a socket has joined, and the senders to them that it has blocked. */
export class Memberships {
  readonly joined: Membership[] = [];
  private blocked: Membership[] = [];

  join(membership: Membership): void {
    this.joined.push(membership);
  }

  drop(membership: Membership): void {
    remove(this.joined, membership);
    this.blocked = this.blocked.filter(
      (each) => !isSame({ ...each, source: ANY_ADDRESS }, membership),
    );
  }

  block(sender: Membership): void {
    this.blocked.push(sender);
  }

  unblock(sender: Membership): void {
    remove(this.blocked, sender);
  }

  /** Node does not tell to which group a datagram from outside was sent, so that may be null. */
  blocks(group: string | null, sender: string): boolean {
    return this.blocked.some(
      (each) => each.source === sender && each.group === (group ?? each.group),
    );
  }

  hears(group: string, sender: string): boolean {
    const isMember = this.joined.some(
      (each) => each.group === group && [ANY_ADDRESS, sender].includes(each.source),
    );
    return isMember && !this.blocks(group, sender);
  }
}
