/** Installs the packages that are missing or stale, then builds. */
import { fileURLToPath } from 'node:url';
import { buildEverything, compileSqlite, installPackages, requireJdk } from './steps.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (process.argv.includes('--need-jdk')) requireJdk();
installPackages();
compileSqlite();
if (!(await buildEverything())) process.exitCode = 1;
