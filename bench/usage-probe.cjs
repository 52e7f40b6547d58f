/**
 * Loaded into a measured racecheck process, to write its time and peak memory to descriptor 3.
 * An ES module would slow the start that is timed.
 */
const { writeSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));
