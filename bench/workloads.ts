/** The programs that the benchmark runs, and how they are built. */
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

/**
 * Each kind has a mean of its own. The irregular kernels follow pointers, recurse, wrap their
 * indices and call through interfaces, so what speeds up a plain loop does little for them.
 */
export const KERNEL_KINDS = ['kernel', 'irregular'] as const;
type KernelKind = (typeof KERNEL_KINDS)[number];

export interface Workload {
  /** Its main class, which takes the scale as an argument and prints a checksum. */
  readonly name: string;
  readonly kind: KernelKind | 'start-up' | 'application';
  readonly source: string;
  /** Maven coordinates. */
  readonly jars: readonly string[];
}

export const DEFAULT_SCALE = 10;
const START_UP = 'Hello';
const APPLICATIONS = { H2: ['com.h2database:h2:2.3.232'], Javac: [] };

function workloadsIn(folder: string, usualKind: KernelKind): Workload[] {
  return fs.readdirSync(folder).map((file) => {
    const name = path.basename(file, '.java');
    const kind = name === START_UP ? 'start-up' : usualKind;
    return { name, kind, source: path.join(folder, file), jars: [] };
  });
}

function allWorkloads(): Workload[] {
  const applications = Object.entries(APPLICATIONS).map(([name, jars]): Workload => ({
    name,
    kind: 'application',
    source: `bench/applications/${name}.java`,
    jars,
  }));
  return [
    ...workloadsIn('bench/workloads', 'kernel'),
    ...workloadsIn('bench/irregular', 'irregular'),
    ...applications,
  ];
}

export function isKernel({ kind }: Workload): boolean {
  return KERNEL_KINDS.some((each) => each === kind);
}

export function chooseWorkloads(only: string | undefined): Workload[] {
  return chooseByName(allWorkloads(), only);
}

/** `only` is a list with commas. */
export function chooseByName<Named extends { readonly name: string }>(
  known: Named[],
  only: string | undefined,
): Named[] {
  const named = (name: string): Named => {
    const workload = known.find((each) => each.name === name);
    if (workload !== undefined) return workload;
    const names = known.map((each) => each.name).join(', ');
    throw new Error(`there is no workload ${name}; choose from ${names}`);
  };
  return only?.split(',').map(named) ?? known;
}

/** Fetches them, and what they depend on but `excluded`, with `mvn`, unless an earlier run has. */
export async function fetchJars(
  coordinates: readonly string[],
  excluded: readonly string[] = [],
): Promise<string[]> {
  const central = (await import(pathToFileURL('test/real/central.js').href)) as {
    fetchJars(coordinates: readonly string[], excluded: readonly string[]): Promise<string[]>;
  };
  return central.fetchJars(coordinates, excluded);
}

export async function classPathOf({ jars }: Workload, folder: string): Promise<string> {
  return jars.length === 0 ? folder : [folder, ...(await fetchJars(jars))].join(path.delimiter);
}
