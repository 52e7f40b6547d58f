/** `java`'s options for the module system, which reach the class library as properties. */
import path from 'node:path';
import { releaseValue } from '../../vm/jdk/release-file.js';
import { UserError } from '../user-error.js';

interface ModuleOption {
  /** After `jdk.module.`. */
  readonly property: string;
  /** A repeatable option's properties are numbered from 0. Of any other, the last value counts. */
  readonly repeatable?: true;
  /** For the user, where the value must have an equals sign. */
  readonly form?: string;
}

const MODULE_PATH = '--module-path';
const PATCH_MODULE = '--patch-module';

const OPTIONS: ReadonlyMap<string, ModuleOption> = new Map([
  [MODULE_PATH, { property: 'path' }],
  ['--limit-modules', { property: 'limitmods' }],
  ['--add-reads', { property: 'addreads', repeatable: true, form: 'module=module' }],
  [PATCH_MODULE, { property: 'patch', repeatable: true, form: 'module=path' }],
  ['--enable-native-access', { property: 'enable.native.access', repeatable: true }],
  ['--illegal-native-access', { property: 'illegal.native.access' }],
]);

/** The values, by each option's long name. */
export type ModuleOptions = Map<string, string[]>;

export function isModuleOption(name: string): boolean {
  return name === '-p' || OPTIONS.has(name);
}

export function addModuleOption(options: ModuleOptions, spelling: string, value: string): void {
  const name = spelling === '-p' ? MODULE_PATH : spelling;
  const { repeatable, form } = OPTIONS.get(name) as ModuleOption;
  if (form !== undefined && !/^[^=]+=./.test(value)) {
    throw new UserError(`${name} takes ${form}, not ${value}`);
  }
  options.set(name, [...((repeatable && options.get(name)) || []), value]);
}

/** Empty, or the one path. */
export function modulePathOf(options: ModuleOptions): string[] {
  return options.get(MODULE_PATH) ?? [];
}

/** The folders and jars that the options name. */
export function moduleEntries(options: ModuleOptions): string[] {
  const patches = (options.get(PATCH_MODULE) ?? []).map((patch) => patch.replace(/^[^=]+=/, ''));
  return [...modulePathOf(options), ...patches].flatMap((list) => list.split(path.delimiter));
}

/** The VM reads the JDK's classes from its image alone, so it would ignore a patch. */
function refuseJdkPatches(options: ModuleOptions, jdkHome: string): void {
  const jdkModules = releaseValue(jdkHome, 'MODULES')?.split(' ') ?? ['java.base'];
  const patched = options.get(PATCH_MODULE)?.map((patch) => patch.split('=')[0]);
  const name = patched?.find((each) => jdkModules.includes(each));
  if (name !== undefined) throw new UserError(`cannot patch ${name}, which is a module of the JDK`);
}

export function moduleProperties(options: ModuleOptions, jdkHome: string): Record<string, string> {
  refuseJdkPatches(options, jdkHome);
  const entries = [...options].flatMap(([name, values]) => {
    const { property, repeatable } = OPTIONS.get(name) as ModuleOption;
    const suffix = (index: number): string => (repeatable ? `.${index}` : '');
    return values.map((value, index) => [`jdk.module.${property}${suffix(index)}`, value]);
  });
  return Object.fromEntries(entries);
}
