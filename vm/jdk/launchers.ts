/** How each JDK's `LauncherHelper` tells what it found out about the main class. */
import { Flag } from '../classfile/access-flags.js';
import { lookUpMethod } from '../linking/lookup.js';
import type { JavaClass } from '../loading/java-class.js';

export type MainClassFault = 'no-main' | 'no-instance' | 'javafx';

export interface Launcher {
  /** By the key of the launcher's message. */
  readonly faults: Readonly<Record<string, MainClassFault | undefined>>;
  /** Whether the `main` that it has chosen is one without parameters. */
  mainTakesNothing(helper: JavaClass, mainClass: JavaClass): boolean;
}

const MAIN_WITHOUT_ARGS = 1;

export const LAUNCHER_17: Launcher = {
  faults: {
    'cls.error2': 'no-main',
    'cls.error3': 'no-main',
    'cls.error4': 'no-main',
    'cls.error5': 'javafx',
  },
  mainTakesNothing: () => false,
};

export const LAUNCHER_21: Launcher = {
  faults: { ...LAUNCHER_17.faults, 'cls.error8': 'no-instance', 'cls.error9': 'no-instance' },
  mainTakesNothing: (helper) =>
    ((helper.requireField('mainType').value as number) & MAIN_WITHOUT_ARGS) !== 0,
};

export const LAUNCHER_22: Launcher = {
  faults: {
    'cls.error2': 'no-main',
    'cls.error3': 'javafx',
    'cls.error6': 'no-instance',
    'cls.error7': 'no-instance',
    'cls.error8': 'no-instance',
  },
  // This one keeps no note of its choice, which is a `main` with parameters if it can call one.
  mainTakesNothing: (_, mainClass) =>
    lookUpMethod(mainClass, 'main', '([Ljava/lang/String;)V')?.has(Flag.private) ?? true,
};

export const LAUNCHER_23: Launcher = {
  ...LAUNCHER_22,
  mainTakesNothing: (helper) => helper.requireField('noArgMain').value !== 0,
};
