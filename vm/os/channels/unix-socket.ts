import fs from 'node:fs';
import type { JavaThread } from '../../threads/java-thread.js';
import type { Vm } from '../../vm.js';
import { SystemError } from '../errno.js';
import { OuterLink } from '../outside/outer-link.js';
import { Outside } from '../outside/outside.js';
import type { OutsideEvent } from '../outside/protocol.js';
import { FileChanges } from '../undo/file-changes.js';
import { sentBy } from './inbox.js';
import { InnerLink } from './inner-link.js';
import { StreamSocket } from './stream-socket.js';

const UNNAMED = '';
const LETTERS_AND_DIGITS = 36;

/** The program's bound sockets, by the identity of their files, which many paths may lead to. */
class SocketFiles {
  readonly sockets = new Map<string, UnixSocket>();
}

function identityOf(path: string): string {
  const { dev, ino } = fs.statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

function isTaken(path: string): boolean {
  return fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** A free name in the same folder, within the limit on a socket's path. */
function spareNameBeside(path: string, maxBytes: number): string {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const room = maxBytes - Buffer.byteLength(folder);
  for (;;) {
    // The program never sees the name. It starts with a letter, since Node takes a number for a port.
    const name =
      Math.random()
        .toString(LETTERS_AND_DIGITS)
        .replace(/^[\d.]+/, '') || 's';
    const spare = folder + name.slice(0, room);
    if (spare !== path && !isTaken(spare)) return spare;
  }
}

/** A Unix-domain socket. Its addresses are paths. */
export class UnixSocket extends StreamSocket<string> {
  private identity: string | null = null;

  constructor(vm: Vm) {
    super(vm, UNNAMED);
  }

  /** The longest path of a socket. */
  get maxPathBytes(): number {
    return this.vm.platform.conventions.socketPathBytes - 2;
  }

  /**
   * Only listening makes Node create a socket's file, and it deletes that name on closing, where
   * Java leaves the file. So it listens under a spare name, and the file is then renamed.
   */
  bind(path: string): void {
    if (this.local !== UNNAMED) throw new SystemError('EINVAL');
    if (isTaken(path)) throw new SystemError('EADDRINUSE');
    const spare = spareNameBeside(path, this.maxPathBytes);
    // Node would report a missing folder as one that may not be written.
    fs.statSync(`${spare.slice(0, spare.lastIndexOf('/') + 1)}.`);
    const at = { path: spare };
    this.hostId = this.vm
      .service(Outside)
      .listen({ type: 'listen', at }, (event) => this.hear(event));
    this.vm.service(FileChanges).create(path, () => fs.renameSync(spare, path));
    this.local = path;
    this.identity = identityOf(path);
    this.vm.service(SocketFiles).sockets.set(this.identity, this);
  }

  /** The socket is writable once the connection is made or has failed. */
  beginConnecting(thread: JavaThread, path: string): void {
    const outside = this.vm.service(Outside);
    const server = this.vm.service(SocketFiles).sockets.get(identityOf(path));
    this.remote = path;
    this.unbind();
    if (server === undefined) {
      const link = new OuterLink(outside, outside.newId());
      this.attach(link);
      link.connect({ path }, null);
      outside.awaitBriefly(() => !link.connecting);
      return;
    }
    if (!server.listening) throw new SystemError('ECONNREFUSED');
    const [near, far] = InnerLink.pair('unix-socket');
    this.attach(near);
    server.admit(far, server.local, this.local, sentBy(thread));
    outside.noteOwnClient();
  }

  protected newAccepted(): UnixSocket {
    return new UnixSocket(this.vm);
  }

  protected override release(): void {
    super.release();
    this.unbind();
  }

  /** The file stays, and refuses those who come. */
  private unbind(): void {
    if (this.identity !== null) this.vm.service(SocketFiles).sockets.delete(this.identity);
    this.identity = null;
    this.closeOnHost();
  }

  private hear(event: OutsideEvent): void {
    if (event.type !== 'accepted') return;
    this.admit(
      new OuterLink(this.vm.service(Outside), event.connection),
      this.local,
      UNNAMED,
      null,
    );
  }
}
