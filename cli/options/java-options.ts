/** The options of the `java` command, whose spellings no general parser accepts. */
import path from 'node:path';
import { UserError } from '../user-error.js';
import { addModuleOption, isModuleOption, type ModuleOptions } from './module-options.js';

export interface JavaOptions {
  /** `-jar`: the target is a jar whatever its name. */
  jar: boolean;
  /** `-m`: the target is a module. */
  module: boolean;
  readonly modules: ModuleOptions;
  /** A warning for each option that is passed over. */
  readonly skipped: string[];
  classPath: string | undefined;
  readonly properties: Map<string, string>;
  readonly assertionSwitches: string[];
  readonly agents: string[];
  readonly bootClassPath: string[];
  readonly addOpens: string[];
  readonly addExports: string[];
  readonly addModules: string[];
  /** `--source`: the target is a source file whatever its name. */
  sourceRelease: string | undefined;
  enablePreview: boolean;
  verify: boolean;
  maxHeapBytes: number | undefined;
  stackBytes: number | undefined;
}

export function defaultJavaOptions(): JavaOptions {
  return {
    jar: false,
    module: false,
    modules: new Map(),
    skipped: [],
    classPath: undefined,
    properties: new Map(),
    assertionSwitches: [],
    agents: [],
    bootClassPath: [],
    addOpens: [],
    addExports: [],
    addModules: [],
    sourceRelease: undefined,
    enablePreview: false,
    verify: true,
    maxHeapBytes: undefined,
    stackBytes: undefined,
  };
}

const SHORT_ASSERTION_SWITCHES: Readonly<Record<string, string>> = {
  '-enableassertions': '-ea',
  '-disableassertions': '-da',
  '-enablesystemassertions': '-esa',
  '-disablesystemassertions': '-dsa',
};
const ASSERTION_SWITCH = /^-(?:[ed]a(?::.*)?|[ed]sa)$/;

/** These tune or trace HotSpot, and do not change what a program means. */
const HOTSPOT_TUNING = [
  /^-(?:XX:|Xms|Xmn|Xlog|Xshare:|Xverify|Xcheck:|-illegal-access=)/,
  /^-(?:server|client|verbose(?::.*)?|X(?:int|mixed|comp|batch|rs|noclassgc|diag|debug))$/,
];

const NO_VERIFICATION = ['-noverify', '-Xverify:none', '-XX:-BytecodeVerificationRemote'];

const JAVA_AGENT = '-javaagent:';
const BOOT_CLASS_PATH = '-Xbootclasspath/a:';
const NATIVE_AGENT = /^-(?:agentlib|agentpath):/;

function parseSize(argument: string): number {
  const match = /^-X..(\d+)([kmgt]?)$/i.exec(argument);
  if (match === null) {
    throw new UserError(`${argument} has no valid size; write it as ${argument.slice(0, 4)}512m`);
  }
  return Number(match[1]) * 1024 ** ['', 'k', 'm', 'g', 't'].indexOf(match[2].toLowerCase());
}

function setProperty(options: JavaOptions, argument: string): void {
  const [key, ...value] = argument.slice('-D'.length).split('=');
  if (key === '') throw new UserError(`${argument} names no property; write it as -Dkey=value`);
  options.properties.set(key, value.join('='));
}

function packageGrant(name: string, value: string): string {
  if (/^[^/=]+\/[^/=]+=.+$/.test(value)) return value;
  throw new UserError(`${name} takes module/package=ALL-UNNAMED, not ${value}`);
}

function refuseUnsupported(argument: string): void {
  if (NATIVE_AGENT.test(argument)) {
    throw new UserError(`${argument}: native agents are not supported; run the program without it`);
  }
}

/** The options whose value follows a space or, after two dashes, an equals sign. */
function applyWithValue(options: JavaOptions, argument: string, next: () => string): boolean {
  const [name, ...joined] = argument.startsWith('--') ? argument.split('=') : [argument];
  const value = (): string => (joined.length > 0 ? joined.join('=') : next());
  if (['-cp', '-classpath', '--class-path'].includes(name)) options.classPath = value();
  else if (name === '--add-opens') options.addOpens.push(packageGrant(name, value()));
  else if (name === '--add-exports') options.addExports.push(packageGrant(name, value()));
  else if (name === '--add-modules') options.addModules.push(...value().split(','));
  else if (name === '--source') options.sourceRelease = value();
  else if (name === '--sun-misc-unsafe-memory-access')
    options.properties.set('sun.misc.unsafe.memory.access', value());
  else if (isModuleOption(name)) addModuleOption(options.modules, name, value());
  else return false;
  return true;
}

function applySingle(options: JavaOptions, argument: string): boolean {
  const short = argument.replace(/^-\w+/, (name) => SHORT_ASSERTION_SWITCHES[name] ?? name);
  if (argument === '-jar') options.jar = true;
  else if (argument === '-m' || argument === '--module') options.module = true;
  else if (argument.startsWith(JAVA_AGENT)) options.agents.push(argument.slice(JAVA_AGENT.length));
  else if (argument.startsWith(BOOT_CLASS_PATH))
    options.bootClassPath.push(...argument.slice(BOOT_CLASS_PATH.length).split(path.delimiter));
  else if (argument === '--enable-preview') options.enablePreview = true;
  else if (NO_VERIFICATION.includes(argument)) options.verify = false;
  else if (argument.startsWith('-D')) setProperty(options, argument);
  else if (argument.startsWith('-Xmx')) options.maxHeapBytes = parseSize(argument);
  // To `java`, `-Xss0` asks for the default.
  else if (argument.startsWith('-Xss')) options.stackBytes = parseSize(argument) || undefined;
  else if (ASSERTION_SWITCH.test(short)) options.assertionSwitches.push(short);
  else return HOTSPOT_TUNING.some((pattern) => pattern.test(argument));
  return true;
}

/** Returns false for an option that is not `java`'s. `next` takes the argument that follows. */
export function applyJavaOption(
  options: JavaOptions,
  argument: string,
  next: () => string,
): boolean {
  refuseUnsupported(argument);
  return applyWithValue(options, argument, next) || applySingle(options, argument);
}
