/**
 * Builds `dist/`: one ES module for each source file, which tests and tools import, and the
 * bundles that the command runs. Types are not checked here; `npm run typecheck` does that.
 */
import esbuild from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';

const BUNDLES = {
  cli: 'cli/main.ts',
  worker: 'cli/worker/main.ts',
  vm: 'cli/worker/work.ts',
  'io-worker': 'vm/os/outside/worker/main.ts',
};

/** @type {esbuild.BuildOptions} */
const COMMON = { platform: 'node', target: 'node20', write: false, logLevel: 'warning' };

/**
 * What the package exports, in one file.
 * @type {esbuild.BuildOptions}
 */
const API = {
  ...COMMON,
  entryPoints: ['detectors/api.ts'],
  outfile: 'dist/bundle/api.mjs',
  bundle: true,
  format: 'esm',
};

/**
 * @param {string} folder
 * @returns {string[]}
 */
function filesUnder(folder) {
  if (!fs.existsSync(folder)) return [];
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.resolve(folder, entry.name);
    return entry.isDirectory() ? filesUnder(file) : [file];
  });
}

/** @returns {esbuild.BuildOptions} */
function moduleOptions() {
  /** @type {string[]} */
  const folders = JSON.parse(fs.readFileSync('tsconfig.json', 'utf8')).include;
  const entryPoints = folders.flatMap(filesUnder).filter((file) => /(?<!\.d)\.ts$/.test(file));
  return { ...COMMON, entryPoints, format: 'esm', outbase: '.', outdir: 'dist' };
}

/**
 * The bundles are CommonJS, which Node starts sooner than an ES module. chalk is published only as
 * an ES module, so it alone is bundled; the other packages are loaded from `node_modules`.
 * @param {[name: string, entryPoint: string]} bundle
 * @returns {esbuild.BuildOptions}
 */
function bundleOptions([name, entryPoint]) {
  const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
  return {
    ...COMMON,
    entryPoints: [entryPoint],
    outfile: `dist/bundle/${name}.cjs`,
    bundle: true,
    format: 'cjs',
    external: Object.keys(dependencies).filter((dependency) => dependency !== 'chalk'),
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: `'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
  };
}

/**
 * The script and style that go into each HTML report.
 * @returns {esbuild.BuildOptions[]}
 */
function pageOptions() {
  return Object.entries({ ts: 'mjs', css: 'css' }).map(([source, built]) => ({
    ...COMMON,
    platform: 'browser',
    target: 'es2022',
    entryPoints: [`reports/html/page/page.${source}`],
    outfile: `dist/bundle/report-page.${built}`,
    minifyWhitespace: true,
  }));
}

/**
 * Renames the file into place, so that a run or another build never reads half of it.
 * @param {esbuild.OutputFile} output
 * @returns {void}
 */
function writeIfChanged({ path: file, contents }) {
  if (fs.existsSync(file) && fs.readFileSync(file).equals(contents)) return;
  const partial = `${file}.${process.pid}.partial`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(partial, contents);
  fs.renameSync(partial, file);
}

/**
 * A test must not pass by importing a module whose source is gone.
 * @returns {void}
 */
function removeOrphans() {
  for (const file of filesUnder('dist').filter((name) => name.endsWith('.js'))) {
    const source = path.relative('dist', file).replace(/\.js$/, '.ts');
    if (!fs.existsSync(source)) fs.rmSync(file, { force: true });
  }
}

/**
 * @param {esbuild.BuildOptions} options
 * @returns {Promise<boolean>}
 */
async function emit(options) {
  // esbuild has printed the errors by the time it rejects.
  const result = await esbuild.build(options).catch(() => undefined);
  result?.outputFiles?.forEach(writeIfChanged);
  return result !== undefined;
}

/** @returns {Promise<boolean>} whether everything was built */
export async function build() {
  const bundles = Object.entries(BUNDLES).map(bundleOptions);
  const built = await Promise.all([moduleOptions(), ...bundles, API, ...pageOptions()].map(emit));
  removeOrphans();
  return built.every(Boolean);
}
