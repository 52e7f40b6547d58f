import test from 'ava';
import { strToU8, zipSync } from 'fflate';
import fs from 'node:fs';
import path from 'node:path';
import { classesIn } from '../../dist/cli/launch/class-files.js';
import { java, racecheck, runJdkTool } from '../support/processes.js';
import { assertRefused } from '../support/refusal.js';
import { workspace, writeFiles } from '../support/workspace.js';

const env = { LC_ALL: 'C.UTF-8' };
const SCRIPT = Buffer.from('#!/bin/sh\nexec java -jar "$0" "$@"\n');
const END_BYTES = 22;

/** Moves the directory's size, place and count into a Zip64 record, as for over 65,535 entries. */
function asZip64(archive) {
  const bytes = Buffer.from(archive);
  const [body, end] = [bytes.subarray(0, -END_BYTES), bytes.subarray(-END_BYTES)];
  const record = Buffer.alloc(56 + 20);
  record.write('PK\x06\x06', 'latin1');
  const count = end.readUInt16LE(10);
  const fields = {
    4: 44,
    24: count,
    32: count,
    40: end.readUInt32LE(12),
    48: end.readUInt32LE(16),
    64: body.length,
  };
  for (const [at, value] of Object.entries(fields))
    record.writeBigUInt64LE(BigInt(value), Number(at));
  record.write('PK\x06\x07', 56, 'latin1');
  record.writeUInt32LE(1, 72);
  return Buffer.concat([body, record, end.fill(0xff, 8, 20)]);
}

/** By the one class that each holds. */
const FORMS = {
  Stored: (entries) => zipSync(entries, { level: 0 }),
  Zip64: (entries) => asZip64(zipSync(entries)),
  Scripted: (entries) => Buffer.concat([SCRIPT, zipSync(entries)]),
  Größe名: zipSync,
  'signed.Signed': zipSync,
};
const NAMES = Object.keys(FORMS);

const MAIN = `public class Main {
  public static void main(String[] names) throws Exception {
    for (String name : names) {
      Class<?> cls = Class.forName(name);
      int size = cls.getResourceAsStream(cls.getSimpleName() + ".class").readAllBytes().length;
      System.out.println(name + " " + size + " " + (cls.getSigners() != null));
    }
  }
}
${NAMES.slice(0, -1)
  .map((name) => `class ${name} {}`)
  .join('\n')}`;

async function sign(jar, cwd) {
  const store = [
    '-keystore',
    'keys',
    '-storepass',
    'secret',
    '-storetype',
    'JKS',
    '-keypass',
    'secret',
  ];
  const key = ['-alias', 'key', '-keyalg', 'RSA', '-keysize', '2048', '-dname', 'CN=test'];
  await runJdkTool('keytool', ['-genkeypair', ...store, ...key], { cwd });
  await runJdkTool('jarsigner', [...store, jar, 'key'], { cwd });
}

test('jars that are stored, Zip64, signed, behind a script or oddly named all run', async (t) => {
  const cwd = workspace(t, { 'Main.java': MAIN, 'Signed.java': 'package signed; class Signed {}' });
  await runJdkTool('javac', ['-encoding', 'UTF-8', '-d', 'classes', 'Main.java', 'Signed.java'], {
    cwd,
    env,
  });
  const entryOf = (name) => {
    const file = `${name.replace('.', '/')}.class`;
    return { [file]: fs.readFileSync(path.join(cwd, 'classes', file)) };
  };
  for (const [name, pack] of Object.entries(FORMS))
    writeFiles(cwd, { [`lib/${name}.jar`]: pack(entryOf(name)) });
  await sign('lib/signed.Signed.jar', cwd);
  const classPath = `Class-Path: ${NAMES.map((name) => encodeURI(`lib/${name}.jar`)).join(' ')}`;
  const manifest = [
    'Manifest-Version: 1.0',
    'Main-Class: Ma',
    ' in',
    classPath.match(/.{1,50}/g).join('\r\n '),
    '',
  ];
  const entries = { 'META-INF/MANIFEST.MF': strToU8(manifest.join('\r\n')), ...entryOf('Main') };
  writeFiles(cwd, { 'mon appli é.jar': FORMS.Scripted(entries) });

  const line = ['-jar', 'mon appli é.jar', ...NAMES];
  const { stdout } = await java(line, { cwd, env });
  t.regex(stdout, /^Stored \d+ false\n[^]*Größe名[^]*Signed \d+ true\n$/);
  const run = await racecheck(['run', ...line], { cwd, env });
  t.like(run, { status: 0, stdout }, run.stderr);
  // `racecheck test` and the reports read jars without the JDK.
  for (const name of NAMES) {
    const [bytes] = Object.values(entryOf(name));
    t.deepEqual(
      classesIn(path.join(cwd, 'lib', `${name}.jar`), () => true),
      [{ name, bytes }],
    );
  }
});

test('a jar that is cut short is refused', async (t) => {
  const cwd = workspace(t, {
    'app.jar': zipSync({ 'A.class': new Uint8Array(100) }).subarray(0, 60),
  });
  assertRefused(t, await racecheck(['run', 'app.jar'], { cwd }), cwd, /app.jar is not a jar/);
});

test('an entry that is huge is not unpacked', (t) => {
  const bytes = zipSync({ 'A.class': new Uint8Array(65 << 20) }, { level: 1 });
  const jar = path.join(workspace(t, { 'tests.jar': bytes }), 'tests.jar');
  t.throws(() => classesIn(jar, () => true), {
    message: /tests.jar .*A.class is larger than 64 MB/,
  });
});
