/** Installs the package as users do, outside the checkout. It needs the npm registry and git. */
import test from 'ava';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { execute, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const NOBODY = 65534;
const PROGRAM = `
  public class App {
    static int hits;
    public static void main(String[] args) throws Exception {
      Thread other = new Thread(() -> hits++);
      other.start();
      hits++;
      other.join();
      racecheck.Transaction.begin();
      racecheck.Transaction.commit();
      System.out.println("done");
    }
  }`;

const scratch = temporaryFolder();
const top = path.join(scratch, 'mes outils é ü');
const project = path.join(top, 'project');
const installed = path.join(project, 'node_modules', 'racecheck');
const entryPoint = path.join(installed, 'bin', 'racecheck.js');
const jar = path.join(top, 'mon appli é.jar');
const repository = path.join(scratch, 'repository');
const tarball = path.join(scratch, `racecheck-${readJson(ROOT, 'package.json').version}.tgz`);
const env = { LC_ALL: 'C.UTF-8', npm_config_better_sqlite3_local_prebuilds: scratch };
let packedFiles;

async function succeed(command, args, cwd) {
  fs.mkdirSync(cwd, { recursive: true });
  const run = await execute(command, args, { cwd, env });
  if (run.status !== 0)
    throw new Error(`${command} ${args.join(' ')}:\n${run.stdout}${run.stderr}`);
  return run.stdout;
}

/** Each install finds the checkout's addon as a prebuilt one, and so compiles nothing. */
function offerAddon() {
  const folder = path.join(ROOT, 'node_modules', 'better-sqlite3');
  const { platform, arch, versions } = process;
  const { version } = readJson(folder, 'package.json');
  const name = `better-sqlite3-v${version}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  return succeed(
    'tar',
    ['czf', path.join(scratch, name), 'build/Release/better_sqlite3.node'],
    folder,
  );
}

/** The working tree, with nothing built or installed. */
async function commitWorkingTree() {
  const listing = await succeed('git', ['ls-files', '-coz', '--exclude-standard'], ROOT);
  for (const file of listing
    .split('\0')
    .filter((name) => name && fs.existsSync(path.join(ROOT, name))))
    fs.cpSync(path.join(ROOT, file), path.join(repository, file));
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Test']])
    await succeed('git', args, repository);
}

async function buildApplication() {
  const cwd = path.join(top, 'application');
  const api = createRequire(path.join(project, 'x')).resolve('racecheck/racecheck-api.jar');
  writeFiles(cwd, { 'App.java': PROGRAM });
  await runJdkTool('javac', ['-cp', api, 'App.java'], { cwd, env });
  await runJdkTool('jar', ['-xf', api, 'racecheck'], { cwd, env });
  await runJdkTool('jar', ['-cfe', jar, 'App', '.'], { cwd, env });
}

test.before(async () => {
  fs.chmodSync(scratch, 0o755);
  await offerAddon();
  await commitWorkingTree();
  await succeed('npm', ['pack', '--pack-destination', scratch], repository);
  packedFiles = (await succeed('tar', ['tzf', tarball], scratch)).trim().split('\n');
  writeFiles(project, { 'package.json': '{}' });
  await succeed('npm', ['install', tarball], project);
  await buildApplication();
});

test.after.always(() => remove(scratch));

async function assertWorks(t, [command, ...first], options = {}) {
  const cwd = workspace(t);
  fs.chmodSync(cwd, 0o777);
  const racecheck = (...args) => execute(command, [...first, ...args], { cwd, env, ...options });
  const run = await racecheck('run', '--html', 'report.html', jar);
  t.like(run, { status: 66, stdout: 'done\n' }, run.stderr);
  t.notRegex(run.stderr, /warning/i);
  t.regex(fs.readFileSync(path.join(cwd, 'report.html'), 'utf8'), /App\.hits/);
  const stored = await racecheck('report', '--format', 'json');
  t.like(JSON.parse(stored.stdout).findings, [{ variable: 'App.hits' }]);
}

test.serial('the package holds only what it needs', (t) => {
  const needed =
    /^package\/(README.md|package.json|release|bin\/.*|dist\/(bundle\/[^/]*|types\/.*\.d\.ts|racecheck-api.jar))$/;
  t.deepEqual(
    packedFiles.filter((file) => !needed.test(file)),
    [],
  );
  t.true(packedFiles.includes('package/dist/bundle/test-runner.jar'));
});

test.serial('the tarball works in a path with spaces and accents', async (t) => {
  await assertWorks(t, [path.join(project, 'node_modules', '.bin', 'racecheck')]);
});

test.serial('both launchers work through symbolic links', async (t) => {
  const folder = workspace(t);
  fs.symlinkSync(installed, path.join(folder, 'package'));
  for (const name of ['racecheck.js', 'java'])
    fs.symlinkSync(path.join('package', 'bin', name), path.join(folder, `${name}-link`));
  await assertWorks(t, [path.join(folder, 'racecheck.js-link')]);
  t.like(await execute(path.join(folder, 'java-link'), ['-jar', jar], { cwd: folder, env }), {
    status: 66,
  });
});

test.serial('it works with a read-only home', async (t) => {
  const home = path.join(scratch, 'home');
  fs.mkdirSync(home, 0o555);
  // Permissions do not hold root back.
  const uid = process.getuid() === 0 ? NOBODY : undefined;
  await assertWorks(t, [entryPoint], {
    uid,
    env: { ...env, HOME: home, XDG_CACHE_HOME: undefined },
  });
  t.deepEqual(fs.readdirSync(home), []);
});

test.serial('explore and predict work from the tarball', async (t) => {
  for (const line of [['explore'], ['run', '--detector', 'predict']]) {
    const run = await execute(entryPoint, [...line, jar], { cwd: workspace(t), env });
    t.is(run.status, 66, run.stderr);
  }
});

test.serial('without Z3, only predict is refused', async (t) => {
  const cwd = workspace(t, { 'package.json': '{}' });
  await succeed('npm', ['install', '--omit=optional', tarball], cwd);
  t.false(fs.existsSync(path.join(cwd, 'node_modules', 'z3-solver')));
  const command = path.join(cwd, 'node_modules', '.bin', 'racecheck');
  await assertWorks(t, [command]);
  const run = await execute(command, ['run', '--detector', 'predict', jar], { cwd, env });
  t.is(run.status, 125);
  t.regex(run.stderr, /needs the package z3-solver/);
});

test.serial('its exports load, and have types', async (t) => {
  writeFiles(project, {
    'use.mjs': `import { ThreadClocks } from 'racecheck';
      /** @type {import('racecheck').AccessKind} */
      // @ts-expect-error: so the types were found
      const kind = 7;
      console.log(typeof ThreadClocks, kind);`,
  });
  t.is(await succeed(process.execPath, ['use.mjs'], project), 'function 7\n');
  const tsc = path.join(ROOT, 'node_modules', '.bin', 'tsc');
  const options = ['--noEmit', '--strict', '--checkJs', '--module', 'NodeNext'];
  t.is(await succeed(tsc, [...options, 'use.mjs'], project), '');
});

for (const version of [20, 22, 24]) {
  test.serial(`the same installation works on Node ${version}`, async (t) => {
    const folder = workspace(t, { 'package.json': '{}' });
    await succeed('npm', ['install', `node@${version}`], folder);
    const node = path.join(folder, 'node_modules', 'node', 'bin', 'node');
    t.regex(
      await succeed(node, [entryPoint, '--version'], folder),
      new RegExp(`Node ${version}\\.`),
    );
    await assertWorks(t, [node, entryPoint]);
  });
}

test.serial('it installs into a project from a git URL', async (t) => {
  const folder = workspace(t, { 'package.json': '{}' });
  await succeed('npm', ['install', `git+${pathToFileURL(repository)}`], folder);
  t.true(fs.existsSync(path.join(folder, 'node_modules/racecheck/dist/racecheck-api.jar')));
  await assertWorks(t, [path.join(folder, 'node_modules', '.bin', 'racecheck')]);
});

test.serial('it installs globally from a git URL', async (t) => {
  const prefix = workspace(t);
  await succeed(
    'npm',
    [
      'install',
      '--global',
      '--install-links',
      '--prefix',
      prefix,
      `git+${pathToFileURL(repository)}`,
    ],
    prefix,
  );
  await assertWorks(t, [path.join(prefix, 'bin', 'racecheck')]);
});
