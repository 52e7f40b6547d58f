// The main thread's side of the worker protocol, against workers that follow a script.
import test from 'ava';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { execute, JDK, signalAt } from '../support/processes.js';
import { assertRefused } from '../support/refusal.js';
import { ARRAY_RACE, FIELD_RACE, GROWN_FIELD_RACE } from '../support/sample-findings.js';
import { withScriptedWorker } from '../support/scripted-worker.js';
import { readJson, workspace } from '../support/workspace.js';

const RUN = ['run', '--json', 'out/report.json', 'app.jar'];
const reportIn = (cwd) => readJson(cwd, 'out/report.json');
const onLinux = process.platform === 'linux' ? test : test.skip;

function echoesRequest({ fs, request, start, end }) {
  const { launch, detectors, countAccesses } = request;
  const compileThreshold = String(launch.compileThreshold);
  fs.writeSync(1, JSON.stringify({ ...launch, compileThreshold, detectors, countAccesses }));
  start();
  end();
}

function findsTwoRaces({ samples, start, find, end }) {
  start();
  [samples.FIELD_RACE, samples.ARRAY_RACE, samples.GROWN_FIELD_RACE].forEach(find);
  end({ outcome: 'exited', exitCode: 3 }, { accesses: 12, checks: 5 });
}

function waitsForStop({ fs, request, start, end }) {
  start();
  fs.writeSync(1, 'waiting');
  Atomics.wait(request.signals, 0, 0);
  if (Atomics.load(request.signals, 1) === 1) end({ outcome: 'stopped' });
}

function findsThenSpins({ samples, start, find }) {
  start();
  find(samples.FIELD_RACE);
  for (;;);
}

test('the options reach the VM', async (t) => {
  const { run } = withScriptedWorker(t, echoesRequest);
  const line =
    'run --seed 9 -Da=b=c -Dempty -ea -Xmx2G -Xss512k --add-opens java.base/java.lang=ALL-UNNAMED ' +
    '--add-exports=java.base/sun.nio.ch=ALL-UNNAMED --add-modules java.sql,java.xml ' +
    '--enable-preview --detector none --stats --no-compile --dump-compiled js -jar app.jar --help';
  t.deepEqual(JSON.parse((await run(line.split(' '))).stdout), {
    jdkHome: JDK,
    target: { kind: 'jar', path: 'app.jar' },
    programArguments: ['--help'],
    properties: { a: 'b=c', empty: '' },
    assertionSwitches: ['-ea'],
    agents: [],
    bootClassPath: [],
    order: 'promised',
    addOpens: ['java.base/java.lang=ALL-UNNAMED'],
    addExports: ['java.base/sun.nio.ch=ALL-UNNAMED'],
    addModules: ['java.sql', 'java.xml'],
    enablePreview: true,
    verify: true,
    maxHeapBytes: 2 ** 31,
    stackBytes: 2 ** 19,
    seed: 9,
    clock: 'virtual',
    compileThreshold: 'Infinity',
    dumpCompiledTo: 'js',
    detectors: [],
    countAccesses: true,
  });
});

test('the class path is -cp, then CLASSPATH, then the current folder', async (t) => {
  const { run } = withScriptedWorker(t, echoesRequest);
  const targetOf = async (args, env) => JSON.parse((await run(args, { env })).stdout).target;
  const expected = (entry) => ({ kind: 'class', mainClass: 'a.Main', classPath: [entry] });
  t.deepEqual(
    await targetOf(['run', '-cp', '*', 'a.Main'], { CLASSPATH: '..' }),
    expected('app.jar'),
  );
  t.deepEqual(await targetOf(['run', 'a.Main'], { CLASSPATH: '..' }), expected('..'));
  t.deepEqual(await targetOf(['run', 'a/Main']), expected('.'));
});

test('a source file is compiled into a folder that lasts for the run', async (t) => {
  const listsClasses = ({ fs, request, start, end }) => {
    const { mainClass, classPath } = request.launch.target;
    fs.writeSync(1, `${mainClass} ${fs.readdirSync(`${classPath[0]}/shop`).sort()}`);
    start();
    end();
  };
  const files = { 'Tool.java': 'package shop; class First {} class Second {}' };
  const { run } = withScriptedWorker(t, listsClasses, files);
  const env = { TMPDIR: workspace(t) };
  const result = await run(['run', '--enable-preview', 'Tool.java'], { env });
  t.like(result, { status: 0, stdout: 'shop.First First.class,Second.class' });
  t.deepEqual(fs.readdirSync(env.TMPDIR), []);
});

test('a random seed is the one that the summary names', async (t) => {
  const { run } = withScriptedWorker(t, echoesRequest);
  const { stdout, stderr } = await run(['run', '--seed', 'random', 'app.jar']);
  t.regex(stderr, new RegExp(`--seed ${JSON.parse(stdout).seed} repeats`));
});

test('findings are printed once, written as JSON, and reported again alike', async (t) => {
  const { cwd, run } = withScriptedWorker(t, findsTwoRaces);
  const first = await run(RUN);
  t.like(first, { status: 66, stdout: '' });
  t.is(first.stderr.match(/^Data race/gm).length, 2);
  t.like(reportIn(cwd), { outcome: 'exited', exitCode: 3, stats: { accesses: 12, checks: 5 } });
  t.deepEqual(
    reportIn(cwd).findings,
    [GROWN_FIELD_RACE, ARRAY_RACE].map((race) => ({ ...race, own: true })),
  );

  const second = await run(['run', '--fail-on', 'deadlock', '--seed', '1', 'app.jar']);
  t.is(second.status, 3);
  t.like(await run(['report']), { status: 0, stdout: second.stderr });
  t.is((await run(['report', '--run', '1'])).stdout, first.stderr);
  await run(['report', '--run', '1', '--format', 'json', '--output', 'again.json']);
  t.deepEqual(readJson(cwd, 'again.json'), reportIn(cwd));
  t.regex((await run(['report', '--run', '9'])).stderr, /has no run 9; the latest is 2\n$/);
  t.regex((await run(['report', '--output', '.racecheck/races.db'])).stderr, /would overwrite/);
});

test("colour follows the environment, and not the program's arguments", async (t) => {
  const { run } = withScriptedWorker(t, findsTwoRaces);
  const isColoured = async (env) =>
    (await run([...RUN, '--color'], { env })).stderr.includes('\x1b[');
  t.false(await isColoured({}));
  t.true(await isColoured({ FORCE_COLOR: '1', NO_COLOR: undefined }));
  t.false(await isColoured({ FORCE_COLOR: '1', NO_COLOR: '1' }));
});

test('an error before the start is bad input, and stores no run', async (t) => {
  const { cwd, run } = withScriptedWorker(t, ({ end }) => {
    end({ outcome: 'error', message: 'app.jar is no jar', details: [] });
  });
  assertRefused(t, await run(RUN), cwd, /app.jar is no jar/);
});

test('a crash of the VM keeps the findings and shows no JavaScript stack', async (t) => {
  const { cwd, run } = withScriptedWorker(t, ({ samples, start, find }) => {
    start();
    find(samples.FIELD_RACE);
    throw new TypeError('broken');
  });
  const { status, stderr } = await run(RUN);
  t.is(status, 125);
  t.regex(stderr, /^racecheck: internal error: broken/m);
  t.notRegex(stderr, /worker\.cjs/);
  t.like(reportIn(cwd), { outcome: 'error', exitCode: null, findings: [FIELD_RACE] });
  t.regex((await run(RUN, { env: { RACECHECK_DEBUG: '1' } })).stderr, /worker\.cjs/);
});

test('a VM that ends without a result is an error', async (t) => {
  const { run } = withScriptedWorker(t, ({ start }) => start());
  const { status, stderr } = await run(RUN);
  t.is(status, 125);
  t.regex(stderr, /ended without a result/);
});

test('running out of memory keeps the findings', async (t) => {
  const { cwd, run } = withScriptedWorker(t, ({ samples, start, find }) => {
    start();
    find(samples.FIELD_RACE);
    for (let list = null; ;) list = { list };
  });
  const env = { NODE_OPTIONS: '--max-old-space-size=32 --max-semi-space-size=1' };
  const { status, stderr } = await run(RUN, { env });
  t.is(status, 125);
  t.regex(stderr, /^racecheck: ran out of memory/m);
  t.like(reportIn(cwd), { outcome: 'error', findings: [FIELD_RACE] });
});

for (const [signal, status] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
  test(`${signal} stops the VM`, async (t) => {
    const { cwd, run } = withScriptedWorker(t, waitsForStop);
    t.like(await run(RUN, { onStdout: signalAt('waiting', signal) }), { status });
    t.like(reportIn(cwd), { outcome: 'interrupted', finished: true });
  });
}

test('the timeout stops the VM', async (t) => {
  const { cwd, run } = withScriptedWorker(t, waitsForStop);
  t.like(await run(RUN.toSpliced(1, 0, '--timeout', '0.2')), { status: 124 });
  t.like(reportIn(cwd), { outcome: 'timeout' });
});

test('a VM that ignores the stop is terminated', async (t) => {
  const { cwd, run } = withScriptedWorker(t, findsThenSpins);
  t.like(await run(RUN, { onStderr: signalAt('Data race', 'SIGINT') }), { status: 66 });
  t.like(reportIn(cwd), { outcome: 'interrupted', findings: [FIELD_RACE] });
});

onLinux('a VM that is stuck writing to a full pipe cannot hold the process', async (t) => {
  const { cwd, entry } = withScriptedWorker(t, ({ fs, start }) => {
    start();
    fs.writeSync(1, Buffer.alloc(2 ** 26));
  });
  const child = spawn(process.execPath, [entry, ...RUN], { cwd });
  t.teardown(() => child.kill('SIGKILL'));
  await once(child.stdout, 'readable');
  child.kill('SIGINT');
  const [status, signal] = await once(child, 'exit');
  t.true(status === 130 || signal === 'SIGINT', `ended with ${status ?? signal}`);
  t.like(reportIn(cwd), { outcome: 'interrupted' });
});

test('a printed finding survives kill -9, in a run marked unfinished', async (t) => {
  const { run } = withScriptedWorker(t, findsThenSpins);
  await run(RUN, { onStderr: signalAt('Data race', 'SIGKILL') });
  const { stdout } = await run(['report', '--format', 'json']);
  t.like(JSON.parse(stdout), { finished: false, findings: [FIELD_RACE] });
});

test('with a damaged store, findings still reach the terminal and the JSON', async (t) => {
  const files = { '.racecheck/races.db': 'not a database' };
  const { cwd, run } = withScriptedWorker(t, findsTwoRaces, files);
  const { status, stderr } = await run(RUN);
  t.is(status, 125);
  t.regex(stderr, /^racecheck: the store .* is damaged.*\nData race on shop.Cart.total/);
  t.is(reportIn(cwd).findings.length, 2);
  t.is(fs.readFileSync(path.join(cwd, '.racecheck/races.db'), 'utf8'), 'not a database');
});

test('a report that cannot be written fails the run, which is still stored', async (t) => {
  const { run } = withScriptedWorker(t, findsTwoRaces, { out: 'a file, not a folder' });
  const { status, stderr } = await run(RUN);
  t.is(status, 125);
  t.regex(stderr, /racecheck: cannot write out\/report.json: .*\n$/);
  t.regex((await run(['report'])).stdout, /found 2 data races/);
});

test('eight runs create and share one store', async (t) => {
  const { cwd, entry, run } = withScriptedWorker(t, findsTwoRaces);
  const launch = () => spawn(process.execPath, [entry, 'run', 'app.jar'], { cwd, stdio: 'ignore' });
  const exits = await Promise.all(Array.from({ length: 8 }, () => once(launch(), 'exit')));
  t.deepEqual(exits, Array(8).fill([66, null]));
  t.regex((await run(['report'])).stdout, /found 2 data races[^]*Stored as run 8/);
});

test('stdin is served on request, to its end', async (t) => {
  const { run } = withScriptedWorker(t, ({ fs, threads, request, start, askForInput, end }) => {
    start();
    for (;;) {
      const wakes = Atomics.load(request.signals, 0);
      askForInput();
      Atomics.wait(request.signals, 0, wakes);
      const { message } = threads.receiveMessageOnPort(request.stdin);
      if (message === null) return end();
      fs.writeSync(1, message);
    }
  });
  const input = 'añb\n'.repeat(50_000);
  t.like(await run(RUN, { input }), { status: 0, stdout: input });
});

test('an unanswered read of stdin does not hold the process', async (t) => {
  const { run } = withScriptedWorker(t, ({ start, askForInput, end }) => {
    start();
    askForInput();
    end();
  });
  t.like(await run(RUN, { input: null }), { status: 0 });
});

onLinux('stdin is left unread, and the standard streams stay blocking', async (t) => {
  const { cwd, entry } = withScriptedWorker(t, ({ fs, start, end }) => {
    const isNonBlocking = (descriptor) => {
      const info = fs.readFileSync(`/proc/self/fdinfo/${descriptor}`, 'utf8');
      return (parseInt(/flags:\s*(\d+)/.exec(info)[1], 8) & fs.constants.O_NONBLOCK) !== 0;
    };
    fs.writeSync(1, `${[0, 1, 2].map(isNonBlocking)} `);
    start();
    end();
  });
  const script = ['-c', '"$0" "$1" run app.jar; cat', process.execPath, entry];
  const { stdout } = await execute('sh', script, { cwd, input: 'left over' });
  t.is(stdout, 'false,false,false left over');
});
