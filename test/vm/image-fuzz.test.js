import test from 'ava';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { deflateSync } from 'node:zlib';
import { ClassWriter } from '../../dist/vm/classfile/class-writer.js';
import { LaunchError } from '../../dist/vm/java-error.js';
import { RuntimeImage } from '../../dist/vm/loading/runtime-image.js';
import { damaged, FUZZING } from '../support/fuzzing.js';
import { JDK, racecheck } from '../support/processes.js';
import { assertRefused } from '../support/refusal.js';
import { workspace } from '../support/workspace.js';

const CLASS = new ClassWriter('a/B', 0x21).toBytes();
const STRINGS = '\0m\0a\0B\0class\0zip\0compact-cp\0';
const offsetOf = (text) => STRINGS.indexOf(`\0${text}\0`) + 1;

function words(...values) {
  return Buffer.from(Int32Array.from(values).buffer);
}

function layer(name, bytes) {
  return Buffer.concat([words(0xcafefafa, 0, 0, 0, 0, offsetOf(name), 0), Buffer.alloc(1), bytes]);
}

/** An image whose one resource is `/m/a/B.class`. */
function imageOf(stored) {
  const values = [
    ...['m', 'a', 'B', 'class'].map(offsetOf),
    0,
    stored === CLASS ? 0 : stored.length,
    CLASS.length,
  ];
  const location = Buffer.from([...values.flatMap((value, index) => [(index + 1) << 3, value]), 0]);
  const header = words(0xcafedada, 0x10000, 0, 1, 1, location.length, STRINGS.length);
  return Buffer.concat([header, words(-1, 0), location, Buffer.from(STRINGS), stored]);
}

for (const [form, stored] of Object.entries({
  plain: CLASS,
  zip: layer('zip', deflateSync(CLASS)),
  'compact-cp': layer('compact-cp', CLASS),
})) {
  test(`a damaged ${form} image gives the class, no class, or a refusal`, (t) => {
    const file = path.join(workspace(t), 'modules');
    const read = (bytes) => {
      fs.writeFileSync(file, bytes);
      return new RuntimeImage(file).readClass('m', 'a/B')?.name;
    };
    t.is(read(imageOf(stored)), 'a/B');
    const property = fc.property(damaged(imageOf(stored)), (bytes) => {
      try {
        return [undefined, 'a/B'].includes(read(bytes));
      } catch (error) {
        return error instanceof LaunchError && !error.message.includes('\n');
      }
    });
    fc.assert(property, FUZZING);
  });
}

test('a JDK whose image is cut short is refused', async (t) => {
  const start = Buffer.alloc(4 << 20);
  fs.readSync(fs.openSync(path.join(JDK, 'lib', 'modules')), start);
  const release = fs.readFileSync(path.join(JDK, 'release'));
  const cwd = workspace(t, { 'jdk/lib/modules': start, 'jdk/release': release, 'app.jar': '' });
  assertRefused(
    t,
    await racecheck(['run', '--jdk', 'jdk', 'app.jar'], { cwd }),
    cwd,
    /reinstall the JDK/,
  );
});
