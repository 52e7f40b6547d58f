#!/usr/bin/env node
import fs from 'node:fs';
import { createRequire } from 'node:module';

const OLDEST_NODE = 20;
const COULD_NOT_CHECK = 125;
const BUNDLE = '../dist/bundle/cli.cjs';

/** @param {string} message */
function refuse(message) {
  console.error(`racecheck: ${message}`);
  process.exit(COULD_NOT_CHECK);
}

if (process.platform === 'win32')
  refuse('Windows is not supported; run racecheck in WSL, which "wsl --install" sets up');
if (parseInt(process.versions.node) < OLDEST_NODE)
  refuse(`this is Node ${process.versions.node}; install Node ${OLDEST_NODE} or later`);
if (!fs.existsSync(new URL(BUNDLE, import.meta.url)))
  refuse('this copy is not built; run "npm run build" in its folder');

createRequire(import.meta.url)(BUNDLE);
