/**
 * The VM has no continuations. The JDK then makes each virtual thread a `BoundVirtualThread`, which
 * gets a green thread of its own: there are no carriers, so sharing one cannot order anything.
 */
import { type NativeClass, nothingToDo } from '../../native.js';

export const continuationSupport: NativeClass = {
  className: 'jdk/internal/vm/ContinuationSupport',
  methods: { isSupported0: () => false },
};

export const virtualThread: NativeClass = {
  className: 'java/lang/VirtualThread',
  /** It never has an instance, but `StackWalker` asks for its scope, which would start the carriers. */
  methods: { '<clinit>()V': nothingToDo },
};
