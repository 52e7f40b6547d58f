// Runs the racecheck step of each recipe in docs/ci.md, in a Maven layout, as its CI service would.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { execute, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, writeFiles } from '../support/workspace.js';

const SOURCE = 'src/main/java/shop/Checkout.java';
const manual = fs.readFileSync(path.join(ROOT, 'docs/ci.md'), 'utf8');
const [github, gitlab] = [...manual.matchAll(/```yaml\n([^]*?)```/g)].map(([, yaml]) =>
  parse(yaml),
);

const cwd = temporaryFolder();
test.after.always(() => remove(cwd));

test.before(async () => {
  const checkout = fs.readFileSync(path.join(ROOT, 'examples/shop/Checkout.java'));
  writeFiles(cwd, {
    '.git/HEAD': '',
    'tools/README': '',
    'racecheck-baseline.txt': '',
    [SOURCE]: checkout,
  });
  fs.symlinkSync(ROOT, path.join(cwd, 'tools/racecheck'), 'junction');
  await runJdkTool('javac', ['-d', 'target/classes', SOURCE], { cwd });
});

function runStep(commands, env) {
  remove(path.join(cwd, 'racecheck-reports'));
  const script = commands.find((command) => command?.includes('racecheck.js run'));
  return execute('bash', ['-e', '-c', script], { cwd, env });
}

test.serial(
  'the GitHub recipe fails the job, annotates the line and leaves what it uploads',
  async (t) => {
    const { steps } = github.jobs.races;
    const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: path.join(cwd, 'summary.md') };
    const { status, stdout, stderr } = await runStep(
      steps.map(({ run }) => run),
      env,
    );
    t.is(status, 66);
    t.notRegex(stdout, /::/);
    t.regex(stderr, new RegExp(`^::error file=${SOURCE},line=\\d+,title=Data race`, 'm'));
    t.regex(
      fs.readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8'),
      /found 1 new data race[^]*Lost update/,
    );
    const inputOf = (action) => steps.find(({ uses }) => uses?.includes(action)).with;
    const [result] = readJson(cwd, inputOf('upload-sarif').sarif_file).runs[0].results;
    t.is(result.locations[0].physicalLocation.artifactLocation.uri, SOURCE);
    t.true(fs.existsSync(path.join(cwd, inputOf('upload-artifact').path)));
  },
);

test.serial('the GitLab recipe fails the job and leaves its artifacts', async (t) => {
  const { script, artifacts } = gitlab.races;
  const { status, stderr } = await runStep(script, { GITLAB_CI: 'true' });
  t.is(status, 66);
  t.notRegex(stderr, /^::/m);
  t.regex(fs.readFileSync(path.join(cwd, artifacts.reports.junit), 'utf8'), /failures="1"/);
  for (const file of artifacts.paths) t.true(fs.existsSync(path.join(cwd, file)), file);
});
