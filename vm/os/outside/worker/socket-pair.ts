import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { attempt } from '../../errno.js';

/** With what is added to it, a longer folder would not fit into the address of a socket. */
const MAX_FOLDER_BYTES = 80;

function newPrivateFolder(): string {
  const preferred = os.tmpdir();
  const fits = Buffer.byteLength(preferred) <= MAX_FOLDER_BYTES;
  const inside = (parent: string): string => fs.mkdtempSync(path.resolve(parent, 'racecheck-'));
  return (fits ? attempt(() => inside(preferred)) : undefined) ?? inside('/tmp');
}

/** Node has no `socketpair(2)`, so two sockets meet in a folder that no other user can enter. */
export async function socketPair(): Promise<[net.Socket, net.Socket]> {
  const folder = newPrivateFolder();
  const server = net.createServer();
  try {
    const address = path.join(folder, 's');
    await once(server.listen(address), 'listening');
    const near = net.connect(address);
    const [[far]] = await Promise.all([once(server, 'connection'), once(near, 'connect')]);
    return [near, far as net.Socket];
  } finally {
    server.close();
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
