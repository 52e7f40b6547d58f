/** What a schedule does to files, pipes and sockets must not reach the next one. */
import test from 'ava';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { FileChanges } from '../../dist/vm/os/undo/file-changes.js';
import { JUNIT_STAND_IN } from '../support/junit-stand-in.js';
import { racecheck, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const IMPORTS = `import java.io.*; import java.net.*; import java.nio.*; import java.nio.channels.*;
  import java.nio.file.*; import static java.nio.file.StandardOpenOption.*;`;

const SOURCES = {
  ...JUNIT_STAND_IN,
  'Changes.java': `${IMPORTS}
    public class Changes {
      static volatile int turns;
      static Thread started() { Thread other = new Thread(() -> turns++); other.start(); turns++; return other; }
      static void holds(String name, String text) throws IOException {
        assert Files.readString(Path.of(name)).equals(text) : name;
      }
      public static void main(String[] args) throws Exception {
        for (String name : "log cut gone/inner moved replaced mapped".split(" ")) holds(name, "old");
        assert new File("log").lastModified() > 1000 && !Files.getPosixFilePermissions(Path.of("log")).toString().contains("EXECUTE");
        Thread other = started();
        try (var out = Files.newOutputStream(Path.of("log"), APPEND)) {
          // This reuses the memory in which the JDK passed the open file's name.
          Files.size(Path.of("./cut"));
          Files.size(Path.of("."));
          out.write('+');
        }
        new File("log").setLastModified(1000);
        new File("log").setExecutable(true);
        new FileOutputStream("cut").close();
        Files.writeString(Path.of("gone/inner"), "changed");
        Files.delete(Path.of("gone/inner"));
        assert new File("gone").delete() && new File("made").mkdir() && new File("made/empty").createNewFile();
        Files.writeString(Path.of("made/text"), "new", CREATE_NEW);
        Files.createSymbolicLink(Path.of("link"), Path.of("log"));
        Files.move(Path.of("moved"), Path.of("replaced"), StandardCopyOption.ATOMIC_MOVE);
        try (var file = FileChannel.open(Path.of("mapped"), READ, WRITE)) {
          file.map(FileChannel.MapMode.READ_WRITE, 0, 3).put(0, (byte) 'O');
        }
        other.join();
      }
    }`,
  'Opened.java': `${IMPORTS}
    public class Opened {
      @org.junit.Test public void file() throws Exception {
        try (var in = new FileInputStream("moved"); var out = new FileOutputStream("scratch")) {
          out.write(in.read());
          Changes.started().join();
          out.write(in.read());
        }
        Changes.holds("scratch", "ol");
        Files.delete(Path.of("scratch"));
        Files.writeString(Path.of("log"), "+", APPEND);
      }
      @org.junit.Test public void mapping() throws Exception {
        MappedByteBuffer bytes;
        try (var file = FileChannel.open(Path.of("mapped"), READ, WRITE)) {
          bytes = file.map(FileChannel.MapMode.READ_WRITE, 0, 3);
        }
        Changes.started().join();
        bytes.put(0, (byte) (bytes.get(0) + 1));
        Changes.holds("mapped", "pld");
      }
      @org.junit.Test public void pipe() throws Exception {
        Pipe pipe = Pipe.open();
        Thread other = Changes.started();
        pipe.sink().close();
        assert pipe.source().read(ByteBuffer.allocate(1)) == -1;
        other.join();
      }
      @org.junit.Test public void rebinds() throws Exception {
        var server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        Changes.started().join();
        server.close();
        new ServerSocket(server.getLocalPort(), 5, server.getInetAddress()).close();
      }
      @org.junit.Test public void socket() throws Exception {
        try (var server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
          Socket client = new Socket(server.getInetAddress(), server.getLocalPort()), served = server.accept();
          Thread other = new Thread(() -> {
            try (client) { client.getOutputStream().write(7); } catch (IOException e) { throw new Error(e); }
          });
          other.start();
          assert served.getInputStream().readAllBytes().length == 1;
          other.join();
        }
      }
      @org.junit.Test public void tooLarge() throws Exception {
        try (var file = new RandomAccessFile("large", "rw")) {
          file.setLength(1 << 27);
          Changes.started().join();
          assert file.length() > 0;
          file.setLength(0);
        }
      }
      @org.junit.Test public void withSubprocess() throws Exception {
        Changes.started().join();
        new ProcessBuilder("true").start().waitFor();
      }
    }`,
};
const OLD = Object.fromEntries(
  'log cut gone/inner moved replaced mapped'.split(' ').map((name) => [name, 'old']),
);

const built = temporaryFolder();
test.before(async () => {
  writeFiles(built, SOURCES);
  await runJdkTool('javac', ['-d', '.', ...Object.keys(SOURCES)], { cwd: built });
});
test.after.always(() => remove(built));

function contentsOf(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name[0] !== '.');
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
}

test("a program's search leaves the files as one schedule does, in however many jobs", async (t) => {
  const cwd = workspace(t, OLD);
  const words = ['explore', '--schedules', '20', '--jobs', '2', '-cp', built, 'Changes'];
  const run = await racecheck(words, { cwd });
  t.is(run.status, 0, run.stderr);
  t.regex(run.stderr, /starts again in one job[^]*Searched 20 schedules/);
  t.notRegex(run.stderr, /cannot undo/);
  t.deepEqual(contentsOf(cwd), {
    log: 'old+',
    link: 'old+',
    cut: '',
    replaced: 'old',
    mapped: 'Old',
    'made/empty': '',
    'made/text': 'new',
  });
});

test("a test's schedules find what was open at its checkpoint, and leave no trace", async (t) => {
  const cwd = workspace(t, OLD);
  const words = ['test', '--explore', '--schedules', '8', '--fail-on', 'unchecked'];
  const run = await racecheck([...words, '--json', '.out.json', '-cp', built, 'Opened'], { cwd });
  t.like(run, { status: 66, stdout: 'Tests: 7 passed, 0 failed, 0 skipped.\n' }, run.stderr);
  const { findings, search } = readJson(cwd, '.out.json');
  t.deepEqual(findings, [], run.stderr);
  t.deepEqual(
    search.tests.map(({ schedules }) => schedules),
    [8, 8, 8, 0, 8, 0, 8],
    run.stderr,
  );
  t.regex(
    run.stderr,
    /0 {2}Opened#tooLarge: a search cannot undo the overwriting of more than 64 MB/,
  );
  t.regex(run.stderr, /Warning: a concurrent test could not be searched in full/);
  t.is(run.stderr.match(/cannot undo what a subprocess does/g).length, 1);
  t.deepEqual(contentsOf(cwd), { ...OLD, log: 'old+', mapped: 'pld', large: '' });
});

function changesIn(t) {
  const folder = workspace(t, { kept: 'old' });
  const warnings = [];
  const vm = { options: {}, trial: null, host: { warn: (text) => warnings.push(text) } };
  const changes = new FileChanges(vm);
  changes.restart(new Set());
  return { changes, warnings, folder, file: path.join(folder, 'kept') };
}

/** Runs `action` with another folder for temporary files. */
function withTemporary(folder, action) {
  const usual = os.tmpdir();
  process.env.TMPDIR = folder;
  try {
    action();
  } finally {
    process.env.TMPDIR = usual;
  }
}

test('a deleted file that cannot be linked to comes back as a copy', (t) => {
  const { changes, warnings, folder, file } = changesIn(t);
  fs.chmodSync(file, 0o640);
  withTemporary(path.join(folder, 'absent'), () => {
    fs.closeSync(changes.open(file, fs.constants.O_WRONLY | fs.constants.O_TRUNC, 0));
    changes.remove(file, fs.unlinkSync);
    changes.create(file, (name) => fs.writeFileSync(name, 'new'));
    changes.remove(file, fs.unlinkSync);
    changes.undo();
  });
  t.deepEqual(
    [contentsOf(folder), fs.statSync(file).mode & 0o777, warnings],
    [{ kept: 'old' }, 0o640, []],
  );
});

test("undoing neither replaces another process's file nor loses the one that was there", (t) => {
  const { changes, warnings, folder, file } = changesIn(t);
  withTemporary(folder, () => {
    changes.remove(file, fs.unlinkSync);
    fs.writeFileSync(file, 'theirs');
    changes.undo();
  });
  t.deepEqual(Object.values(contentsOf(folder)).sort(), ['old', 'theirs']);
  t.regex(warnings.join(), /cannot undo a change to .*kept; .* stays in .*racecheck-deleted-/);
});
