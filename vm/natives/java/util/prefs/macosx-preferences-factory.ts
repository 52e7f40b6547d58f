/**
 * Node cannot reach Core Foundation's preferences. The library for macOS also holds the
 * implementation that keeps them in files, so its factory hands out that one.
 */
import { callStatic } from '../../../../task.js';
import type { NativeClass, NativeFunction } from '../../../native.js';

const ROOT = '()Ljava/util/prefs/Preferences;';

function rootInFiles(getter: string): NativeFunction {
  return function* (env) {
    return yield* callStatic(env, 'java/util/prefs/FileSystemPreferences', getter + ROOT);
  };
}

export const macOsPreferencesFactory: NativeClass = {
  className: 'java/util/prefs/MacOSXPreferencesFactory',
  methods: {
    [`userRoot${ROOT}`]: rootInFiles('getUserRoot'),
    [`systemRoot${ROOT}`]: rootInFiles('getSystemRoot'),
  },
};
