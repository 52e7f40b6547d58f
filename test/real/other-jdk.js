import { jdkFor } from '../support/jdks.js';
import { JDK } from '../support/processes.js';

/** For a toolchain. Where it is the tests' own, they cannot show that the toolchain was obeyed. */
export const OTHER_JDK = jdkFor(21) ?? JDK;
