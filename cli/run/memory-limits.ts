/** How much memory a run may take. It must end by itself, before the system kills it unannounced. */
import os from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';
import type { Ending } from '../../reports/run-report.js';
import { UserError } from '../user-error.js';

const MEGABYTE = 1024 * 1024;
/** Of the memory. The rest is for primitive arrays, which lie outside V8's heap. */
const HEAP_SHARE = 0.75;
const PROCESS_SHARE = 0.85;
/** When no more than this share is free, a process that holds a large one is the next to be killed. */
const NEARLY_NONE = 0.02;
const LARGE_SHARE = 0.25;
/** With their shadows, objects take about this many times what they do on `java`. */
const HEAP_PER_JAVA_HEAP = 16;
const LEAST_HEAP_BYTES = 4096 * MEGABYTE;
/** Most objects die before a nursery of this size is full. */
const YOUNG_MEGABYTES = 96;
/** Java calls are JavaScript calls, until a stack is deep enough to spill. */
const STACK_MEGABYTES = 64;
const WATCH_INTERVAL_MS = 100;

export const OUT_OF_MEMORY: Ending = {
  outcome: 'error',
  message:
    'ran out of memory: checking needs several times what the program does; ' +
    'give it a smaller input, or more memory and a larger -Xmx',
  details: [],
};

/** That of the machine or container, unless the user grants less. */
function memoryBytes(): number {
  const granted = process.env.RACECHECK_MEMORY_MB;
  if (granted && !/^[1-9]\d*$/.test(granted))
    throw new UserError(`RACECHECK_MEMORY_MB takes a number of megabytes, not ${granted}`);
  const grantedBytes = granted ? Number(granted) * MEGABYTE : Infinity;
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity, grantedBytes);
}

/** `javaHeapBytes` is from `-Xmx`. */
export function resourceLimits(javaHeapBytes = Infinity): ResourceLimits {
  const wanted = Math.max(LEAST_HEAP_BYTES, javaHeapBytes * HEAP_PER_JAVA_HEAP);
  return {
    maxOldGenerationSizeMb: Math.floor(Math.min(wanted, memoryBytes() * HEAP_SHARE) / MEGABYTE),
    maxYoungGenerationSizeMb: YOUNG_MEGABYTES,
    stackSizeMb: STACK_MEGABYTES,
  };
}

/** Only Linux counts its file cache as free. A healthy Mac has next to no free memory. */
function isNextToBeKilled(usedBytes: number): boolean {
  if (process.platform !== 'linux') return false;
  return usedBytes > os.totalmem() * LARGE_SHARE && os.freemem() < os.totalmem() * NEARLY_NONE;
}

/** Calls `onExhausted` at most once. V8's limit covers neither arrays nor several workers. */
export function watchMemory(onExhausted: () => void): void {
  const limit = memoryBytes() * PROCESS_SHARE;
  const timer = setInterval(() => {
    const used = process.memoryUsage.rss();
    if (used < limit && !isNextToBeKilled(used)) return;
    clearInterval(timer);
    onExhausted();
  }, WATCH_INTERVAL_MS).unref();
}
