/** `npm run bench:fray -- JDK-25 [programs|junit]`: racecheck beside Fray, in both tables or the one named. */
import path from 'node:path';
import { installFray } from './fray/installation.js';
import { compareOnJunit } from './fray/junit.js';
import { compareOnPrograms } from './fray/programs.js';
import { inBenchFolder, machineLine } from './harness.js';

const TABLES = new Map([
  ['programs', compareOnPrograms],
  ['junit', compareOnJunit],
]);

await inBenchFolder(async (folder) => {
  const [home, ...named] = process.argv.slice(2);
  if (home === undefined || !named.every((name) => TABLES.has(name)))
    throw new Error(
      'name the folder of a JDK 25, and then "programs" or "junit" for one table alone',
    );
  const jdk = path.resolve(home);
  const contest = { jdk, folder, frayJava: await installFray(jdk, folder) };
  console.log(machineLine(jdk));
  for (const [name, compare] of TABLES)
    if (named.length === 0 || named.includes(name)) await compare(contest);
});
