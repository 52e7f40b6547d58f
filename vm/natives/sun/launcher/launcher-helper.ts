/** Where the `java` launcher would print an error and exit with 1, racecheck refuses the target. */
import { summarize } from '../../../boot.js';
import type { HeapObject } from '../../../heap/heap-object.js';
import type { ObjectArray } from '../../../heap/java-array.js';
import { textOf } from '../../../heap/strings.js';
import type { Reference } from '../../../heap/values.js';
import { LaunchError } from '../../../java-error.js';
import type { MainClassFault } from '../../../jdk/launchers.js';
import type { NativeClass } from '../../native.js';

const FAULTS: Readonly<Record<MainClassFault, string>> = {
  'no-main': 'has no method public static void main(String[])',
  'no-instance': 'has a main method that is not static, and no constructor to call for it',
  javafx: 'needs JavaFX, which racecheck cannot run',
};

/** By the launcher's message key. Each follows the name of the jar or class. */
const REASONS: Readonly<Record<string, string | undefined>> = {
  'jar.error1': 'is not a jar file that can be read',
  'jar.error2': 'has no manifest: use -cp and name the main class',
  'jar.error3': 'has no Main-Class in its manifest: use -cp and name the main class',
  'module.error1': 'has no main class: name one, as in -m module/class',
  'module.error2': 'was not found as a main class in its module',
  'cls.error1': 'was not found as a main class: check its name and the class path',
};

/** One message names the modifier that `main` lacks before it names the class. */
function isModifier(detail: Reference): boolean {
  return detail?.cls.name === 'java/lang/String' && textOf(detail) === 'static';
}

export const launcherHelper: NativeClass = {
  className: 'sun/launcher/LauncherHelper',
  methods: {
    *'abort(Ljava/lang/Throwable;Ljava/lang/String;[Ljava/lang/Object;)V'(
      env,
      cause: Reference,
      javaKey: HeapObject,
      details: ObjectArray,
    ) {
      const { target } = env.vm.options;
      const key = textOf(javaKey).replace('java.launcher.', '');
      const fault = env.vm.jdk.launcher.faults[key];
      const named = details.data.find((detail) => !isModifier(detail));
      const fallback = target.kind === 'jar' ? target.path : target.mainClass;
      const subject = named?.cls.name === 'java/lang/String' ? textOf(named) : fallback;
      const isPlainAbsence =
        cause?.cls.name === 'java/lang/ClassNotFoundException' || fault === 'no-main';
      const because = cause === null || isPlainAbsence ? '' : ` (${yield* summarize(env, cause)})`;
      const reason = fault === undefined ? REASONS[key] : FAULTS[fault];
      throw new LaunchError(`${subject} ${reason ?? 'cannot be loaded'}${because}`);
    },
  },
};
