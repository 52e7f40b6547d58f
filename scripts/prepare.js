/**
 * npm runs this before it packs the package, and when it installs it from a git URL. It adds the
 * type declarations of the package's exports to the usual build.
 */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { buildEverything, installPackages, requireJdk } from './steps.js';

const TYPES = 'dist/types';

/** @returns {boolean} */
function declareTypes() {
  fs.rmSync(TYPES, { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options = [
    '--declaration',
    '--emitDeclarationOnly',
    '--strict',
    '--noCheck',
    '--types',
    'node',
  ];
  const target = [
    '--target',
    'ES2023',
    '--module',
    'NodeNext',
    '--rootDir',
    '.',
    '--outDir',
    TYPES,
  ];
  const args = [tsc, ...options, ...target, 'detectors/api.ts'];
  return spawnSync(process.execPath, args, { stdio: 'inherit' }).status === 0;
}

// The set-up is installing the packages, and builds when it has them.
if (process.env.RACECHECK_SETTING_UP) process.exit(0);
// A package without its jars would fail only when it is used.
if (process.env.npm_command === 'pack' || process.env.npm_command === 'publish') requireJdk();
// `npm pack` and `npm link` install nothing first. Building needs no compiled addon.
installPackages('--ignore-scripts');
if (!(await buildEverything()) || !declareTypes()) process.exitCode = 1;
