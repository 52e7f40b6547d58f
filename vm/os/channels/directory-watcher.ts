/**
 * An `inotify(7)` instance. The host's own events would arrive in real time, so this compares
 * listings whenever it is asked to, and a run's events follow the seed.
 */
import fs from 'node:fs';
import path from 'node:path';
import type { Env, Task } from '../../task.js';
import { attempt, SystemError } from '../errno.js';
import { Channel, Poll } from './channel.js';

const Event = { modify: 0x2, create: 0x100, delete: 0x200, ignored: 0x8000 } as const;

/** The layout of `struct inotify_event`. */
export const EVENT_OFFSETS = { watch: 0, mask: 4, cookie: 8, length: 12, name: 16 } as const;
const NAME_ALIGNMENT = 16;

interface Entry {
  /** Differs once another file has been moved to its name. */
  readonly inode: bigint;
  /** Differs whenever the file's content or attributes have changed. */
  readonly version: string;
  readonly hasContent: boolean;
}

type Listing = ReadonlyMap<string, Entry>;

interface Watch {
  readonly directory: string;
  mask: number;
  listing: Listing;
}

function entryOf(status: fs.BigIntStats): Entry {
  const inode = status.ino;
  // A change inside a subdirectory is no event of its parent.
  if (status.isDirectory()) return { inode, version: `${inode} ${status.mode}`, hasContent: false };
  const version = `${inode} ${status.size} ${status.mtimeNs} ${status.ctimeNs}`;
  return { inode, version, hasContent: status.size > 0n };
}

function listingOf(directory: string): Listing {
  const listing = new Map<string, Entry>();
  for (const name of fs.readdirSync(directory).sort()) {
    const status = attempt(() => fs.lstatSync(path.join(directory, name), { bigint: true }));
    if (status !== undefined) listing.set(name, entryOf(status));
  }
  return listing;
}

function* changesBetween(before: Listing, after: Listing): Generator<[number, string]> {
  for (const name of before.keys()) {
    if (!after.has(name)) yield [Event.delete, name];
  }
  for (const [name, { inode, version, hasContent }] of after) {
    const old = before.get(name);
    if (old?.inode !== inode) yield [Event.create, name];
    if (old === undefined ? hasContent : old.version !== version) yield [Event.modify, name];
  }
}

function encodeEvent(watch: number, mask: number, name: string): Buffer {
  const length = Math.ceil((Buffer.byteLength(name) + 1) / NAME_ALIGNMENT) * NAME_ALIGNMENT;
  const event = Buffer.alloc(EVENT_OFFSETS.name + length);
  event.writeInt32LE(watch, EVENT_OFFSETS.watch);
  event.writeInt32LE(mask, EVENT_OFFSETS.mask);
  event.writeInt32LE(length, EVENT_OFFSETS.length);
  event.write(name, EVENT_OFFSETS.name);
  return event;
}

export class DirectoryWatcher extends Channel {
  private readonly watches = new Map<number, Watch>();
  private readonly queue: Buffer[] = [];
  private lastNumber = 0;

  get isWatching(): boolean {
    return this.watches.size > 0;
  }

  reachesOutside(): boolean {
    return this.isWatching;
  }

  /** Returns the watch's number. A directory that is watched already keeps its own. */
  add(name: string, mask: number): number {
    const directory = fs.realpathSync(name);
    for (const [number, watch] of this.watches) {
      if (watch.directory !== directory) continue;
      watch.mask = mask;
      return number;
    }
    this.watches.set(++this.lastNumber, { directory, mask, listing: listingOf(directory) });
    return this.lastNumber;
  }

  remove(number: number): void {
    if (!this.watches.delete(number)) throw new SystemError('EINVAL');
    this.queue.push(encodeEvent(number, Event.ignored, ''));
  }

  /** Queues an event for each change since the last scan. */
  scan(): void {
    for (const [number, watch] of this.watches) {
      const listing = attempt(() => listingOf(watch.directory));
      for (const [event, name] of changesBetween(watch.listing, listing ?? new Map())) {
        if (event & watch.mask) this.queue.push(encodeEvent(number, event, name));
      }
      if (listing === undefined) this.remove(number);
      else watch.listing = listing;
    }
  }

  override *read(env: Env, target: Uint8Array): Task<number> {
    yield* this.awaitEvents(env, Poll.in);
    let count = 0;
    while (this.queue.length > 0 && count + this.queue[0].length <= target.length) {
      const event = this.queue.shift() as Buffer;
      target.set(event, count);
      count += event.length;
    }
    return count;
  }

  protected readiness(): number {
    return this.queue.length > 0 ? Poll.in : 0;
  }

  protected release(): void {
    this.watches.clear();
  }
}
