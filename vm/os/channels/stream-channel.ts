import type { Env, Task } from '../../task.js';
import type { Vm } from '../../vm.js';
import { isSystemError, SystemError } from '../errno.js';
import { Channel, Poll } from './channel.js';
import type { Link } from './link.js';

/** An end of a pipe, and what a socket has in common with one. */
export class StreamChannel extends Channel {
  private ownLink: Link | null = null;

  constructor(
    protected readonly vm: Vm,
    link?: Link,
  ) {
    super();
    if (link !== undefined) this.attach(link);
  }

  get link(): Link {
    if (this.ownLink === null) throw new SystemError('ENOTCONN');
    return this.ownLink;
  }

  get isLinked(): boolean {
    return this.ownLink !== null;
  }

  reachesOutside(): boolean {
    return this.ownLink?.reachesOutside() ?? false;
  }

  override available(): number {
    return this.ownLink?.inbox.size ?? 0;
  }

  override *read(env: Env, target: Uint8Array): Task<number> {
    yield* this.awaitEvents(env, Poll.in);
    return this.link.read(target, env.thread);
  }

  /** A blocking write takes all of the bytes. If it fails after some, the next call reports that. */
  override *send(env: Env, bytes: Uint8Array): Task<number> {
    yield* this.awaitEvents(env, Poll.out);
    let sent = this.link.write(bytes, env.thread);
    try {
      while (this.blocking && sent < bytes.length) {
        yield* this.awaitEvents(env, Poll.out);
        sent += this.link.write(bytes.subarray(sent), env.thread);
      }
    } catch (error) {
      // What was sent counts, and the next write meets the same failure.
      if (!isSystemError(error)) throw error;
    }
    return sent;
  }

  protected attach(link: Link): void {
    this.ownLink = link;
    link.watchers = this.watchers;
  }

  protected readiness(): number {
    return this.ownLink?.readiness() ?? Poll.out | Poll.hangUp;
  }

  protected closesAbruptly(): boolean {
    return false;
  }

  protected release(): void {
    this.ownLink?.close(this.vm.threads.current, this.closesAbruptly());
  }
}
