import type { Edition } from '../instrumentation/events/edition.js';
import type { Order } from '../instrumentation/policy/incidental.js';

/** What to run, in the terms of the `java` command. */
export type Target =
  | { readonly kind: 'jar'; readonly path: string }
  | {
      readonly kind: 'class' | 'module';
      /** For a module, `module` or `module/class`. */
      readonly mainClass: string;
      /** Jars and folders, with wildcards already expanded. */
      readonly classPath: readonly string[];
    };

export interface LaunchOptions {
  /** The real path of a JDK that has `lib/modules`. */
  readonly jdkHome: string;
  readonly target: Target;
  readonly programArguments: readonly string[];
  /** From `-Dkey=value`. */
  readonly properties: Readonly<Record<string, string>>;
  /** `-ea`, `-da`, `-esa` and `-dsa` in their short spelling and in order, such as `-ea:shop...`. */
  readonly assertionSwitches: readonly string[];
  /** The values of `--add-opens`, `--add-exports` and `--add-modules`. */
  readonly addOpens: readonly string[];
  readonly addExports: readonly string[];
  readonly addModules: readonly string[];
  /** What the other options of the module system set, such as `jdk.module.path`. */
  readonly moduleProperties?: Readonly<Record<string, string>>;
  /** The values of `-javaagent`, each `jar` or `jar=options`. */
  readonly agents?: readonly string[];
  /** From `-Xbootclasspath/a`. */
  readonly bootClassPath?: readonly string[];
  readonly enablePreview: boolean;
  /** False for `-noverify` and its other spellings. */
  readonly verify?: boolean;
  /** From `-Xmx`. */
  readonly maxHeapBytes: number | undefined;
  /** From `-Xss`. */
  readonly stackBytes: number | undefined;
  /** An unsigned 32-bit number. */
  readonly seed: number;
  /** The current one, unless the run is a replay. */
  readonly edition?: Edition;
  /** Which edges count. The default is `promised`. */
  readonly order?: Order;
  /** Virtual time follows the seed, and jumps over waits. It is the default. */
  readonly clock?: 'virtual' | 'real';
  /** Set where other VMs search the same program at the same time. */
  readonly sharesFiles?: boolean;
  /** How often a method is called, or a loop repeated, before it is compiled. `Infinity` for never. */
  readonly compileThreshold: number | undefined;
  /** A folder that receives the JavaScript of each compiled method. */
  readonly dumpCompiledTo: string | undefined;
}
