/** The programs that the benchmark runs, and how they are built. */
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

export interface Workload {
  /** Its main class, which takes the scale as an argument and prints a checksum. */
  readonly name: string;
  /** Only kernels count in a mean. */
  readonly kind: 'kernel' | 'start-up' | 'application';
  readonly source: string;
  /** Maven coordinates. */
  readonly jars: readonly string[];
}

export const DEFAULT_SCALE = 10;
const KERNELS = 'bench/workloads';
const START_UP = 'Hello';
const APPLICATIONS = { H2: ['com.h2database:h2:2.3.232'], Javac: [] };

function allWorkloads(): Workload[] {
  const own = fs.readdirSync(KERNELS).map((file): Workload => {
    const name = path.basename(file, '.java');
    const kind = name === START_UP ? 'start-up' : 'kernel';
    return { name, kind, source: path.join(KERNELS, file), jars: [] };
  });
  const applications = Object.entries(APPLICATIONS).map(([name, jars]): Workload => ({
    name,
    kind: 'application',
    source: `bench/applications/${name}.java`,
    jars,
  }));
  const ofKind = (wanted: Workload['kind']): Workload[] =>
    own.filter(({ kind }) => kind === wanted);
  return [...ofKind('kernel'), ...ofKind('start-up'), ...applications];
}

/** `only` is a list with commas. */
export function chooseWorkloads(only: string | undefined): Workload[] {
  const known = allWorkloads();
  const named = (name: string): Workload => {
    const workload = known.find((each) => each.name === name);
    if (workload !== undefined) return workload;
    const names = known.map((each) => each.name).join(', ');
    throw new Error(`there is no workload ${name}; choose from ${names}`);
  };
  return only?.split(',').map(named) ?? known;
}

/** Fetches them with `mvn`, unless an earlier run has. */
export async function fetchJars(coordinates: readonly string[]): Promise<string[]> {
  const central = (await import(pathToFileURL('test/real/central.js').href)) as {
    fetchJars(coordinates: readonly string[]): Promise<string[]>;
  };
  return central.fetchJars(coordinates);
}

export async function classPathOf({ jars }: Workload, folder: string): Promise<string> {
  return jars.length === 0 ? folder : [folder, ...(await fetchJars(jars))].join(path.delimiter);
}
