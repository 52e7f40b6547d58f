/** The jars and gzip files that racecheck reads for itself. */
import test from 'ava';
import { zipSync } from 'fflate';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { readJar } from '../../dist/instrumentation/read-jar.js';
import { textChunks } from '../../dist/instrumentation/trace/std/text-chunks.js';
import { workspace } from '../support/workspace.js';

const TEXTS = { 'a/Käse.class': 'deflated '.repeat(99), stored: 'as it is', empty: '' };
const JAR = Buffer.from(
  zipSync(
    Object.fromEntries(
      Object.entries(TEXTS).map(([name, text]) => [
        name,
        [Buffer.from(text), { level: name === 'stored' ? 0 : 6 }],
      ]),
    ),
  ),
);

function textsOf(folder, bytes) {
  const file = path.join(folder, 'some.jar');
  fs.writeFileSync(file, bytes);
  return Object.fromEntries(
    [...readJar(file, () => true)].map(([name, data]) => [name, String(data)]),
  );
}

test('a jar is read, also behind a launch script', (t) => {
  const folder = workspace(t);
  t.deepEqual(textsOf(folder, JAR), TEXTS);
  t.deepEqual(textsOf(folder, Buffer.concat([Buffer.from('#!/bin/sh\n'), JAR])), TEXTS);
});

test('a jar that is cut or damaged is refused in plain words', (t) => {
  const folder = workspace(t);
  for (const length of [0, 10, JAR.length - 1])
    t.throws(() => textsOf(folder, JAR.subarray(0, length)), { message: /no zip file/ });
  for (let at = 0; at < JAR.length; at++) {
    try {
      textsOf(folder, Buffer.from(JAR).fill(0xff, at, at + 1));
    } catch (error) {
      t.regex(error.message, /damaged|larger than|unknown method/);
    }
  }
});

test('every member of a gzip file is read, wherever it ends', (t) => {
  const textOf = (bytes) =>
    String(Buffer.concat([...textChunks({ read: (at, size) => bytes.subarray(at, at + size) })]));
  const overhead = gzipSync('x', { level: 0 }).length - 1;
  for (const packedLength of [100, 8191, 8192, 8193]) {
    const first = 'x'.repeat(packedLength - overhead);
    const both = Buffer.concat([gzipSync(first, { level: 0 }), gzipSync('second')]);
    t.is(textOf(both), `${first}second`);
    t.throws(() => textOf(both.subarray(0, -3)), { message: /cut or damaged/ });
  }
});
