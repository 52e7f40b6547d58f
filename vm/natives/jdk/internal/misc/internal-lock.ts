import { type NativeClass, nothingToDo } from '../../../native.js';

/**
 * JDK 21 alone guards its streams with `ReentrantLock`s, so as not to pin virtual threads. Left
 * uninitialized, this class keeps to monitors, as with `-Djdk.io.useMonitors`. Only a monitor of
 * `System.out` can order the application code that runs inside it, and nothing else.
 */
export const internalLock: NativeClass = {
  className: 'jdk/internal/misc/InternalLock',
  methods: { '<clinit>()V': nothingToDo },
};
