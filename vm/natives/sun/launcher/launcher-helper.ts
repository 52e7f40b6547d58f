/** Where the `java` launcher would print an error and exit with 1, racecheck refuses the target. */
import { summarize } from '../../../boot.js';
import type { HeapObject } from '../../../heap/heap-object.js';
import type { ObjectArray } from '../../../heap/java-array.js';
import { textOf } from '../../../heap/strings.js';
import type { Reference } from '../../../heap/values.js';
import { LaunchError } from '../../../java-error.js';
import type { NativeClass } from '../../native.js';

const NEEDS_MAIN = 'has no method public static void main(String[])';

/** By the launcher's message key. Each follows the name of the jar or class. */
const REASONS: Readonly<Record<string, string | undefined>> = {
  'jar.error1': 'is not a jar file that can be read',
  'jar.error2': 'has no manifest: use -cp and name the main class',
  'jar.error3': 'has no Main-Class in its manifest: use -cp and name the main class',
  'cls.error1': 'was not found as a main class: check its name and the class path',
  'cls.error2': NEEDS_MAIN,
  'cls.error3': NEEDS_MAIN,
  'cls.error4': NEEDS_MAIN,
  'cls.error5': 'needs JavaFX, which racecheck cannot run',
};
/** The keys whose reason says all that their exception would. */
const SELF_EXPLANATORY = /^cls\.error[234]$/;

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
      // `cls.error2` names the missing modifier first, and then the class.
      const named = details.data[key === 'cls.error2' ? 1 : 0];
      const fallback = target.kind === 'jar' ? target.path : target.mainClass;
      const subject = named?.cls.name === 'java/lang/String' ? textOf(named) : fallback;
      const isPlainAbsence =
        cause?.cls.name === 'java/lang/ClassNotFoundException' || SELF_EXPLANATORY.test(key);
      const because = cause === null || isPlainAbsence ? '' : ` (${yield* summarize(env, cause)})`;
      throw new LaunchError(`${subject} ${REASONS[key] ?? 'cannot be loaded'}${because}`);
    },
  },
};
