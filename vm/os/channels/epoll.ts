import { notifyWatchers } from '../../threads/io-waits.js';
import { SystemError } from '../errno.js';
import { Channel, Poll } from './channel.js';

const ONE_SHOT = 1 << 30;

interface Interest {
  readonly descriptor: number;
  readonly channel: Channel;
  readonly watcher: () => void;
  /** Null after a one-shot interest has fired. */
  wanted: number | null;
}

export interface ReadyChannel {
  readonly descriptor: number;
  readonly events: number;
}

/** A level-triggered `epoll(7)` instance, on which the JDK builds its selectors. */
export class Epoll extends Channel {
  private readonly interests = new Map<number, Interest>();
  /** Every ready interest is among these, so a wait does not have to look at the idle ones. */
  private readonly candidates = new Set<Interest>();

  reachesOutside(): boolean {
    for (const { wanted, channel } of this.interests.values()) {
      if (wanted !== null && channel.reachesOutside()) return true;
    }
    return false;
  }

  add(descriptor: number, channel: Channel, wanted: number): void {
    if (this.interests.has(descriptor)) throw new SystemError('EEXIST');
    const interest = { descriptor, channel, wanted, watcher: (): void => this.review(interest) };
    this.interests.set(descriptor, interest);
    channel.watchers.add(interest.watcher);
    this.review(interest);
  }

  modify(descriptor: number, wanted: number): void {
    const interest = this.interestIn(descriptor);
    interest.wanted = wanted;
    this.review(interest);
  }

  remove(descriptor: number): void {
    const interest = this.interestIn(descriptor);
    this.interests.delete(descriptor);
    this.candidates.delete(interest);
    interest.channel.watchers.delete(interest.watcher);
  }

  /** Those that it returns go to the back, so that none is starved by the limit. */
  takeReady(limit: number): ReadyChannel[] {
    const ready: ReadyChannel[] = [];
    for (const interest of [...this.candidates]) {
      if (ready.length === limit) break;
      const events = eventsOf(interest);
      this.candidates.delete(interest);
      if (events === 0) continue;
      ready.push({ descriptor: interest.descriptor, events });
      if ((interest.wanted as number) & ONE_SHOT) interest.wanted = null;
      else this.candidates.add(interest);
    }
    return ready;
  }

  protected readiness(): number {
    for (const interest of this.candidates) {
      if (eventsOf(interest) !== 0) return Poll.in;
      this.candidates.delete(interest);
    }
    return 0;
  }

  protected release(): void {
    for (const descriptor of this.interests.keys()) this.remove(descriptor);
  }

  private interestIn(descriptor: number): Interest {
    const interest = this.interests.get(descriptor);
    if (interest === undefined) throw new SystemError('ENOENT');
    return interest;
  }

  private review(interest: Interest): void {
    if (interest.channel.closed) return this.remove(interest.descriptor);
    if (eventsOf(interest) === 0) return;
    this.candidates.add(interest);
    notifyWatchers(this);
  }
}

function eventsOf({ channel, wanted }: Interest): number {
  return wanted === null ? 0 : channel.events(wanted);
}
