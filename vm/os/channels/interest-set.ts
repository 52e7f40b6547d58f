import { notifyWatchers } from '../../threads/io-waits.js';
import { SystemError } from '../errno.js';
import { Channel, Poll } from './channel.js';

/** What is wanted of a channel. */
export interface Wish {
  /** As `Poll` bits. */
  readonly events: number;
  /** Whether it is reported only once, until it is modified. */
  readonly isOneShot: boolean;
}

interface Interest {
  readonly key: number;
  readonly channel: Channel;
  readonly watcher: () => void;
  /** Null after a one-shot interest has fired. */
  wish: Wish | null;
}

export interface ReadyChannel {
  readonly key: number;
  readonly events: number;
}

/**
 * Waits on many channels at once, and is level-triggered: what `epoll(7)` and `kqueue(2)` have in
 * common. The JDK builds its selectors on it. The caller chooses the key of each interest.
 */
export class InterestSet extends Channel {
  private readonly interests = new Map<number, Interest>();
  /** Every ready interest is among these, so a wait does not have to look at the idle ones. */
  private readonly candidates = new Set<Interest>();

  reachesOutside(): boolean {
    for (const { wish, channel } of this.interests.values()) {
      if (wish !== null && channel.reachesOutside()) return true;
    }
    return false;
  }

  has(key: number): boolean {
    return this.interests.has(key);
  }

  add(key: number, channel: Channel, wish: Wish): void {
    if (this.has(key)) throw new SystemError('EEXIST');
    const interest = { key, channel, wish, watcher: (): void => this.review(interest) };
    this.interests.set(key, interest);
    channel.watchers.add(interest.watcher);
    this.review(interest);
  }

  modify(key: number, wish: Wish): void {
    const interest = this.interestIn(key);
    interest.wish = wish;
    this.review(interest);
  }

  remove(key: number): void {
    const interest = this.interestIn(key);
    this.interests.delete(key);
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
      ready.push({ key: interest.key, events });
      if (interest.wish?.isOneShot) interest.wish = null;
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
    for (const key of this.interests.keys()) this.remove(key);
  }

  private interestIn(key: number): Interest {
    const interest = this.interests.get(key);
    if (interest === undefined) throw new SystemError('ENOENT');
    return interest;
  }

  private review(interest: Interest): void {
    if (interest.channel.closed) return this.remove(interest.key);
    if (eventsOf(interest) === 0) return;
    this.candidates.add(interest);
    notifyWatchers(this);
  }
}

function eventsOf({ channel, wish }: Interest): number {
  return wish === null ? 0 : channel.events(wish.events);
}
