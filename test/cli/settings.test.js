import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { racecheck } from '../support/processes.js';
import { assertRefused } from '../support/refusal.js';
import { savedVariants } from '../support/report-encodings.js';
import { withScriptedWorker } from '../support/scripted-worker.js';
import { workspace } from '../support/workspace.js';

function echoesRequest({ fs, request, samples, start, find, end }) {
  const { launch, detectors, filters, onRace, include, exclude } = request;
  fs.writeSync(
    1,
    JSON.stringify({ seed: launch.seed, detectors, filters, onRace, include, exclude }),
  );
  start();
  find(samples.FIELD_RACE);
  end();
}

const SETTINGS = {
  seed: 7,
  detector: ['hybrid', 'ci/mine.mjs'],
  filter: [],
  'on-race': 'throw',
  exclude: ['a.*', 'b.*'],
  baseline: 'ci/known.txt',
  db: 'ci/races.db',
};

test('flags override racecheck.json, whose paths hold in every folder of the repository', async (t) => {
  const files = {
    '.git/HEAD': '',
    'ci/mine.mjs': '',
    'ci/known.txt': '',
    'app/app.jar': '',
    'racecheck.json': JSON.stringify(SETTINGS),
  };
  const { cwd, run } = withScriptedWorker(t, echoesRequest, files);
  const inApp = (line) => run(line.split(' '), { cwd: path.join(cwd, 'app') });
  t.deepEqual(JSON.parse((await inApp('run app.jar')).stdout), {
    seed: 7,
    detectors: ['hybrid', path.join(cwd, 'ci/mine.mjs')],
    filters: [],
    onRace: 'throw',
    include: [],
    exclude: ['a.*', 'b.*'],
  });
  t.is((await inApp('baseline')).status, 0);
  t.regex(fs.readFileSync(path.join(cwd, 'ci/known.txt'), 'utf8'), /shop.Cart.total/);
  const flagged = await inApp(
    'run --seed 0 --exclude c.* --include d --include e --filter escape app.jar',
  );
  t.like(JSON.parse(flagged.stdout), {
    seed: 0,
    exclude: ['c.*'],
    include: ['d', 'e'],
    onRace: 'throw',
  });
  t.is(JSON.parse(flagged.stdout).exclude.length, 1);
  t.regex(flagged.stderr, /^racecheck: warning: --filter escape .*\n.*nothing new/);
  t.is(flagged.status, 0);
});

for (const [variant, bytes] of Object.entries(savedVariants('{\n"db": "größe.db"\n}\n'))) {
  test(`racecheck.json is read with ${variant}`, async (t) => {
    const { stderr } = await racecheck(['runs'], {
      cwd: workspace(t, { 'racecheck.json': bytes }),
    });
    t.regex(stderr, /there is no store at größe.db/);
  });
}

for (const [content, message] of Object.entries({
  '{"sead": 1, "seed": 1, "colour": 2}': /unknown key "sead", "colour"; the keys are .*seed/,
  '{"seed": "often"}': /"seed" cannot be "often". Give a whole number/,
  '{"onRace": "stop"}': /"onRace" cannot be "stop". Allowed choices/,
  '{"stats": "yes"}': /Give true or false/,
  '{"db": ["a", "b"]}': /Give a string or a number/,
  '{\n"seed": 1,\n}': /racecheck.json:3: this is not JSON/,
  '': /this is not JSON/,
  '[]': /must hold an object/,
})) {
  test(`the settings ${JSON.stringify(content)} are refused`, async (t) => {
    const cwd = workspace(t, { 'app.jar': '', 'racecheck.json': content });
    assertRefused(t, await racecheck(['run', 'app.jar'], { cwd }), cwd, message);
  });
}
