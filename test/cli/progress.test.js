// `script`, of util-linux, gives the command a terminal.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import { execute } from '../support/processes.js';
import { withScriptedWorker } from '../support/scripted-worker.js';

const hasScript = /util-linux/.test(spawnSync('script', ['--version']).stdout ?? '');
const onTerminal = hasScript ? test : test.skip;
const CONTROL_C = '\x03';

function findsThenWaits({ request, samples, start, find, end }) {
  start();
  find(samples.FIELD_RACE);
  Atomics.wait(request.signals, 0, 0);
  end({ outcome: 'stopped' });
}

function inTerminal(t, flags, options) {
  const { cwd, entry } = withScriptedWorker(t, findsThenWaits);
  const line = `stty rows 24 cols 80; exec '${process.execPath}' '${entry}' run ${flags} app.jar`;
  const env = { TERM: 'xterm', CI: undefined, NO_COLOR: '1', ...options.env };
  return execute('script', ['-qec', line, '/dev/null'], { cwd, input: null, ...options, env });
}

onTerminal('a long run has a progress line, which gives its row back', async (t) => {
  const onStdout = (text, child) => {
    if (text.includes('running for') && !text.includes('^C')) child.stdin.write(CONTROL_C);
  };
  const { stdout, status } = await inTerminal(t, '', { onStdout });
  t.is(status, 66);
  t.regex(stdout, /\[1;23r.\[24;1H.\[2Kracecheck: running for \d+:\d\d, 1 new finding.8/);
  t.regex(stdout, /\[r.\[24;1H.\[2K.8racecheck: found 1 data race/);
  t.notRegex(stdout, /\[\d+m/, 'NO_COLOR is set');
});

onTerminal("a CI job's terminal has none", async (t) => {
  const { stdout } = await inTerminal(t, '--timeout 2.5', { env: { CI: 'true' } });
  t.regex(stdout, /The timeout ran out/);
  t.false(stdout.includes('\x1b'));
});

test('a log has none', async (t) => {
  const { run } = withScriptedWorker(t, findsThenWaits);
  const { stderr } = await run(['run', '--timeout', '2.5', 'app.jar'], { env: { CI: undefined } });
  t.regex(stderr, /The timeout ran out/);
  t.notRegex(stderr, /running for/);
});
