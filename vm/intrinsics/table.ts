import type { JavaClass } from '../loading/java-class.js';
import type { Intrinsic } from '../loading/method.js';

/** By a method's name and descriptor. A JDK need not have all of them. */
export type Intrinsics = Readonly<Record<string, Intrinsic | undefined>>;

/**
 * By class. A schedule must not depend on the detectors, so an intrinsic may decline for the
 * pipeline's sake only if the method's own code would then take no steps: it has no loop.
 */
export type IntrinsicTable = Readonly<Record<string, ((cls: JavaClass) => Intrinsics) | undefined>>;
