// What a comparison of stdout with `java` cannot show about the natives in vm/os.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { java, racecheck, runJdkTool } from '../support/processes.js';
import { outputsOf } from '../support/tiers.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, workspace } from '../support/workspace.js';

/** A folder with the class `Main`, whose `main` has this body. */
async function compiled(t, body, files = {}) {
  const source = `
    import java.io.*;
    import java.nio.channels.*;
    import java.nio.file.*;
    import java.security.*;
    import java.util.*;
    public class Main { public static void main(String[] args) throws Exception { ${body} } }`;
  const cwd = workspace(t, { 'Main.java': source, ...files });
  await runJdkTool('javac', ['Main.java'], { cwd });
  return cwd;
}

function run(cwd, flags = [], options = {}) {
  return racecheck(['run', ...flags, '-cp', '.', 'Main'], { cwd, ...options });
}

test('secure randomness follows the seed', async (t) => {
  const cwd = await compiled(
    t,
    `System.out.println(UUID.randomUUID());
     System.out.println(SecureRandom.getInstance("SHA1PRNG").nextLong());
     System.out.println(Arrays.toString(new FileInputStream("/dev/random").readNBytes(8)));`,
  );
  const runs = await Promise.all(['1', '1', '2'].map((seed) => run(cwd, ['--seed', seed])));
  const [first, again, other] = runs.map(({ stdout }) => stdout.trim().split('\n'));
  t.is(first.length, 3);
  t.deepEqual(again, first);
  first.forEach((line, index) => t.not(other[index], line));
});

test('a directory is listed in the order of its names', async (t) => {
  const cwd = await compiled(
    t,
    `System.out.println(Arrays.toString(new File("d").list()));
     System.out.println(Files.list(Path.of("d")).toList());`,
    { 'd/m': '', 'd/a': '', 'd/z': '', 'd/B': '' },
  );
  t.is((await run(cwd)).stdout, '[B, a, m, z]\n[d/B, d/a, d/m, d/z]\n');
});

test('what is stored in a mapping reaches the file when the program ends', async (t) => {
  const cwd = await compiled(
    t,
    `try (var file = new RandomAccessFile("mapped", "rw")) {
       file.getChannel().map(FileChannel.MapMode.READ_WRITE, 2, 3).put("XYZ".getBytes());
     }`,
    { mapped: 'abcdefg' },
  );
  t.is((await run(cwd)).status, 0);
  t.is(fs.readFileSync(path.join(cwd, 'mapped'), 'utf8'), 'abXYZfg');
});

test('stdin is read as a stream and as a channel', async (t) => {
  const cwd = await compiled(
    t,
    `var in = new FileInputStream(FileDescriptor.in);
     var buffer = java.nio.ByteBuffer.allocate(3);
     System.out.println(in.read() + " " + in.getChannel().read(buffer) + " " + buffer.get(2));
     System.out.println(System.in.readAllBytes().length + " " + in.read());`,
  );
  const {
    java: expected,
    interpreter,
    compiler,
  } = await outputsOf(cwd, 'Main', { input: 'abcd'.repeat(50_000) });
  t.deepEqual(interpreter, expected);
  t.deepEqual(compiler, expected);
});

test('writing to a pipe that nobody reads is an IOException', async (t) => {
  const cwd = await compiled(
    t,
    `try {
       for (var out = new FileOutputStream(FileDescriptor.out); ; ) out.write(new byte[1000]);
     } catch (IOException e) {
       System.err.println(e);
     }`,
  );
  const { stderr } = await run(cwd, [], { onStdout: (_, child) => child.stdout.destroy() });
  t.regex(stderr, /^java.io.IOException: (Broken pipe|Connection reset by peer)$/m);
});

test('the default time zone follows TZ', async (t) => {
  const cwd = await compiled(t, 'System.out.println(TimeZone.getDefault().getID());');
  for (const TZ of [':Asia/Tokyo', 'XYZ-3:30', 'ABC7']) {
    const { stdout } = await java(['-cp', '.', 'Main'], { cwd, env: { TZ } });
    t.is((await run(cwd, [], { env: { TZ } })).stdout, stdout);
  }
});

test('user.home is that of the account, whatever HOME says', async (t) => {
  const cwd = await compiled(t, 'System.out.println(System.getProperty("user.home"));');
  const env = { HOME: cwd };
  const { stdout } = await java(['-cp', '.', 'Main'], { cwd, env });
  t.is((await run(cwd, [], { env })).stdout, stdout);
});

test('under --clock real, work takes processor time', async (t) => {
  const cwd = await compiled(
    t,
    `var threads = java.lang.management.ManagementFactory.getThreadMXBean();
     while (threads.getCurrentThreadCpuTime() < 5_000_000) {}`,
  );
  t.is((await run(cwd, ['--clock', 'real', '--timeout', '100'])).status, 0);
});

test('a subprocess that reads late gets all that was written to it', async (t) => {
  const cwd = await compiled(
    t,
    `var counter = new ProcessBuilder("sh", "-c", "sleep 2; exec wc -c");
     try (var in = counter.redirectOutput(ProcessBuilder.Redirect.INHERIT).start().getOutputStream()) {
       in.write(new byte[900_000]);
     }`,
  );
  t.is((await run(cwd)).stdout.trim(), '900000');
});

test('a search shows /dev/stdout once, and leaves no mapped file open', async (t) => {
  const cwd = await compiled(
    t,
    `try (var file = new RandomAccessFile("mapped", "rw"); var out = new FileOutputStream("/dev/stdout")) {
       file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, 8);
       int holders = 0;
       for (File each : new File("/proc/self/fd").listFiles())
         if (each.getCanonicalPath().endsWith("/mapped")) holders++;
       assert holders == 1 : holders;
       out.write('x');
     }`,
  );
  const search = await racecheck(['explore', '--schedules', '5', '-cp', '.', 'Main'], { cwd });
  t.like(search, { status: 0, stdout: 'x' }, search.stderr);
});

for (const [name, statement] of Object.entries({
  'a file read': 'new FileInputStream("Main.java").read(shared)',
  'a file write': 'new FileOutputStream("out").write(shared)',
  'a checksum': 'new java.util.zip.CRC32().update(shared)',
  deflating: 'var d = new java.util.zip.Deflater(); d.finish(); d.deflate(shared)',
})) {
  test(`${name} races with a store to its array`, async (t) => {
    const cwd = await compiled(
      t,
      `byte[] shared = new byte[16];
       new Thread(() -> shared[1] = 1).start();
       ${statement};`,
    );
    await warmRacecheck(['run', '--json', 'report.json', '-cp', '.', 'Main'], { cwd });
    const { findings } = readJson(cwd, 'report.json');
    t.deepEqual(
      findings.map(({ kind }) => kind),
      ['data-race'],
    );
  });
}
