import { notifyWatchers } from '../../threads/io-waits.js';
import { Channel, Poll } from './channel.js';

/** An `eventfd(2)`, by which one thread wakes another's selector. The JDK's own lock orders the two. */
export class EventCounter extends Channel {
  private isSet = false;

  reachesOutside(): boolean {
    return false;
  }

  set(): void {
    this.isSet = true;
    notifyWatchers(this);
  }

  /** Returns whether it was set. */
  reset(): boolean {
    const { isSet } = this;
    this.isSet = false;
    return isSet;
  }

  protected readiness(): number {
    return this.isSet ? Poll.in | Poll.out : Poll.out;
  }

  protected release(): void {}
}
