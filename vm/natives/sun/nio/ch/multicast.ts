/** The natives of `Net` for multicast groups, which take an IPv4 address as an `int`. */
import type { HeapObject } from '../../../../heap/heap-object.js';
import { bytesOfAddress, channelOf, dottedOfBits } from '../../../../os/channels/java-channels.js';
import type { Membership } from '../../../../os/channels/memberships.js';
import { UdpSocket } from '../../../../os/channels/udp-socket.js';
import type { NativeFunctions } from '../../../native.js';

type MembershipBits = [group: number, through: number, source: number];

const SUCCESS = 0;

function membershipOf(bits: MembershipBits): Membership {
  const [group, through, source] = bits.map(dottedOfBits);
  return { group, interface: through, source };
}

export const MULTICAST: NativeFunctions = {
  joinOrDrop4(env, joins: boolean, descriptor: HeapObject, ...bits: MembershipBits) {
    const socket = channelOf(env, descriptor, UdpSocket);
    if (joins) socket.join(membershipOf(bits));
    else socket.drop(membershipOf(bits));
    return SUCCESS;
  },

  blockOrUnblock4(env, blocks: boolean, descriptor: HeapObject, ...bits: MembershipBits) {
    const { memberships } = channelOf(env, descriptor, UdpSocket);
    if (blocks) memberships.block(membershipOf(bits));
    else memberships.unblock(membershipOf(bits));
    return SUCCESS;
  },

  getInterface4: (env, descriptor: HeapObject) =>
    bytesOfAddress(channelOf(env, descriptor, UdpSocket).multicastInterface).readInt32BE(),

  setInterface4(env, descriptor: HeapObject, bits: number) {
    channelOf(env, descriptor, UdpSocket).multicastInterface = dottedOfBits(bits);
  },
};
