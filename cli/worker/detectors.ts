/** The detectors that `--detector` can name: ours, and a user's own module. */
import { pathToFileURL } from 'node:url';
import { fastTrack } from '../../detectors/fasttrack.js';
import { goldilocks } from '../../detectors/goldilocks/goldilocks.js';
import { hybrid } from '../../detectors/hybrid.js';
import { LOCK_ORDER, LockOrder } from '../../detectors/lock-order/lock-order.js';
import { LOCK_USAGE } from '../../detectors/lock-usage/lock-usage.js';
import { objectRaces } from '../../detectors/object-races.js';
import { PREDICT } from '../../detectors/predict/witness.js';
import type { DetectorDefinition } from '../../instrumentation/events/detector.js';

const BUILT_IN = new Map(
  [fastTrack, goldilocks, hybrid, objectRaces].map((each) => [each.name, each]),
);
/** Leaves room for all of ours beside it. */
const MAX_WORDS = 8;

function isDefinition(value: unknown): value is DetectorDefinition {
  const {
    name,
    wordsPerVariable: words = -1,
    create,
  } = (value ?? {}) as Partial<DetectorDefinition>;
  return (
    typeof name === 'string' &&
    typeof create === 'function' &&
    Number.isInteger(words) &&
    words >= 0 &&
    words <= MAX_WORDS
  );
}

async function loadDetector(
  nameOrPath: string,
  importModule: (url: string) => Promise<unknown>,
): Promise<DetectorDefinition> {
  const builtIn = BUILT_IN.get(nameOrPath);
  if (builtIn !== undefined) return builtIn;
  const module = (await importModule(pathToFileURL(nameOrPath).href).catch((error: unknown) => {
    throw new Error(`cannot load the detector ${nameOrPath}: ${String(error).split('\n')[0]}`);
  })) as { default?: unknown };
  if (isDefinition(module.default)) return module.default;
  throw new Error(
    `${nameOrPath} is no detector: its default export needs name, create, and wordsPerVariable from 0 to ${MAX_WORDS}`,
  );
}

export interface LoadedDetectors {
  readonly detectors: readonly DetectorDefinition[];
  readonly lockOrder: LockOrder | undefined;
}

/** Leaves out those that `Checks` makes itself. Rejects with one line for the user. */
export async function loadDetectors(
  names: readonly string[],
  importModule: (url: string) => Promise<unknown>,
): Promise<LoadedDetectors> {
  const lockOrder = names.includes(LOCK_ORDER) ? new LockOrder() : undefined;
  // What the run itself shows needs no prediction.
  const loading = [...new Set(names.map((name) => (name === PREDICT ? fastTrack.name : name)))]
    .filter((name) => name !== LOCK_USAGE)
    .map((name) =>
      lockOrder && name === LOCK_ORDER ? lockOrder.definition : loadDetector(name, importModule),
    );
  return { detectors: await Promise.all(loading), lockOrder };
}
