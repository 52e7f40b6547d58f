import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export function temporaryFolder() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'racecheck-test-')));
}

export function remove(folder) {
  fs.rmSync(folder, { recursive: true, force: true });
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

/** A folder with the given files, which lasts as long as the test. */
export function workspace(t, files = {}) {
  const folder = temporaryFolder();
  t.teardown(() => remove(folder));
  writeFiles(folder, files);
  return folder;
}

export function readJson(...parts) {
  return JSON.parse(fs.readFileSync(path.join(...parts), 'utf8'));
}
