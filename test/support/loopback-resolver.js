/** Serves a few names on port 53 of the loopback while the command in its arguments runs: see `namespace.js`. */
import { spawn } from 'node:child_process';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';

/** The numbers are those of RFC 1035. */
const Type = { address: 1, pointer: 12 };
const Code = { success: 0, serverFailure: 2, noSuchName: 3 };
const HEADER_BYTES = 12;
const RECURSIVE_RESPONSE = 0x8180;
const NAME_OF_QUESTION = 0xc000 | HEADER_BYTES;

const labels = (name) => name.split('.').flatMap((each) => [each.length, ...Buffer.from(each)]);
const words = (...values) => values.flatMap((value) => [value >> 8, value & 0xff]);

/** The bytes of each record, by name and type. */
const RECORDS = {
  'shop.test': {
    [Type.address]: [
      [127, 0, 0, 7],
      [127, 0, 0, 8],
    ],
  },
  'slow.test': { [Type.address]: [[127, 0, 0, 9]] },
  'empty.test': {},
  '7.0.0.127.in-addr.arpa': { [Type.pointer]: [[...labels('shop.test'), 0]] },
};

function questionIn(query) {
  const parts = [];
  let at = HEADER_BYTES;
  for (; query[at] !== 0; at += query[at] + 1)
    parts.push(query.toString('latin1', at + 1, at + 1 + query[at]));
  const bytes = query.subarray(HEADER_BYTES, at + 5);
  return { name: parts.join('.'), type: query.readUInt16BE(at + 1), bytes };
}

function codeFor(name) {
  if (name === 'broken.test') return Code.serverFailure;
  return name in RECORDS ? Code.success : Code.noSuchName;
}

async function answer(query) {
  const { name, type, bytes } = questionIn(query);
  // The program makes this file on another thread, while the one that asked is waiting.
  while (name === 'slow.test' && !fs.existsSync('answer-now')) await setTimeout(10);
  const records = RECORDS[name]?.[type] ?? [];
  return Buffer.from([
    ...words(query.readUInt16BE(0), RECURSIVE_RESPONSE | codeFor(name), 1, records.length, 0, 0),
    ...bytes,
    ...records.flatMap((data) => [...words(NAME_OF_QUESTION, type, 1, 0, 0, data.length), ...data]),
  ]);
}

const socket = dgram.createSocket('udp4', async (query, { address, port }) =>
  socket.send(await answer(query), port, address),
);
await once(socket.bind(53, '127.0.0.1'), 'listening');
const [command, ...rest] = process.argv.slice(2);
const [status] = await once(spawn(command, rest, { stdio: 'inherit' }), 'exit');
process.exit(status ?? 1);
