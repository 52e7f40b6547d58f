import { createRequire } from 'node:module';
import type tty from 'node:tty';
import type { NativeClass } from '../../native.js';

/** Loaded on demand: `node:tty` brings Node's whole network stack with it. */
function isTerminal(descriptor: number): boolean {
  const { isatty }: typeof tty = createRequire(import.meta.url)('node:tty');
  return isatty(descriptor);
}

export const javaConsole: NativeClass = {
  className: 'java/io/Console',
  methods: {
    /** Only Windows gives the console an encoding of its own. */
    encoding: () => null,
    istty: () => isTerminal(0) && isTerminal(1),
    /** Later updates of JDK 17 ask this instead: a bit for each standard stream. */
    ttyStatus: () => [0, 1, 2].reduce((bits, each) => bits | (Number(isTerminal(each)) << each), 0),
  },
};
