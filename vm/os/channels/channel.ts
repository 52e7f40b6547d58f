import type { Env, Task } from '../../task.js';
import { notifyWatchers, type Watchable } from '../../threads/io-waits.js';
import { NANOS_PER_MILLI } from '../../threads/virtual-clock.js';
import { SystemError } from '../errno.js';
import { OpenFile } from '../open-file.js';

/** The events of `poll(2)`, which `epoll(7)` numbers alike. */
export const Poll = { in: 0x1, out: 0x4, error: 0x8, hangUp: 0x10, invalid: 0x20 } as const;
/** These are reported whether or not they were asked for. */
const ALWAYS = Poll.error | Poll.hangUp;
const NO_HOST_DESCRIPTOR = -1;

/** A socket, a pipe or the like. It lives in the VM, so waiting on it blocks only one thread. */
export abstract class Channel extends OpenFile implements Watchable {
  readonly watchers = new Set<() => void>();
  blocking = true;
  closed = false;

  constructor() {
    super(NO_HOST_DESCRIPTOR);
  }

  abstract reachesOutside(): boolean;
  /** What would not have to wait now, as `Poll` bits. */
  protected abstract readiness(): number;
  /** Called once, when it is closed. */
  protected abstract release(): void;

  events(wanted: number): number {
    return (this.closed ? Poll.in | Poll.out | Poll.hangUp : this.readiness()) & (wanted | ALWAYS);
  }

  /** A negative time is forever. Returns the events, which are none if the wait ended otherwise. */
  *poll(env: Env, wanted: number, millis: number): Task<number> {
    const nanos = millis < 0 ? Infinity : millis * NANOS_PER_MILLI;
    yield* env.vm.threads.io.until(env, this, () => this.events(wanted) !== 0, nanos);
    return this.events(wanted);
  }

  /** Returns once an operation can go ahead, or fails as its system call would. */
  *awaitEvents(env: Env, wanted: number): Task<void> {
    if (this.events(wanted) === 0) {
      if (!this.blocking) throw new SystemError('EAGAIN');
      const end = yield* env.vm.threads.io.until(env, this, () => this.events(wanted) !== 0);
      if (end !== 'ready') throw new SystemError('EINTR');
    }
    // The JDK then finds that another thread has closed it.
    if (this.closed) throw new SystemError('EINTR');
  }

  *read(_env: Env, _target: Uint8Array): Task<number> {
    throw new SystemError('EINVAL');
  }

  /** A channel is written by `send`, which knows the thread. */
  write(): void {
    throw new SystemError('EINVAL');
  }

  override size(): number {
    return 0;
  }

  override sync(): void {
    throw new SystemError('EINVAL');
  }

  override close(): void {
    if (this.closed) return;
    this.closed = true;
    this.release();
    notifyWatchers(this);
  }
}
