import { createRequire } from 'node:module';
import type tty from 'node:tty';
import { ioException } from '../../../os/exceptions.js';
import { outputOf } from '../../../os/host/commands.js';
import type { Env } from '../../../task.js';
import type { NativeClass } from '../../native.js';

/** Loaded on demand: `node:tty` brings Node's whole network stack with it. */
function isTerminal(descriptor: number): boolean {
  const { isatty }: typeof tty = createRequire(import.meta.url)('node:tty');
  return isatty(descriptor);
}

/** Returns whether the terminal echoed until now. Node can only turn off line editing with it. */
function echo(_: Env, isOn: boolean): boolean {
  const settings = outputOf('stty', ['-a'], 'inherit');
  if (
    settings === undefined ||
    outputOf('stty', [isOn ? 'echo' : '-echo'], 'inherit') === undefined
  )
    throw ioException("stty cannot set the terminal's echo");
  return settings.split(/\s+/).includes('echo');
}

/** Where the echo is set from JDK 21 on. */
export const jdkConsole: NativeClass = {
  className: 'jdk/internal/io/JdkConsoleImpl',
  methods: { echo },
};

export const javaConsole: NativeClass = {
  className: 'java/io/Console',
  methods: {
    /** Only Windows gives the console an encoding of its own. */
    encoding: () => null,
    echo,
    istty: () => isTerminal(0) && isTerminal(1),
    /** Later updates of JDK 17 ask this instead: a bit for each standard stream. */
    ttyStatus: () => [0, 1, 2].reduce((bits, each) => bits | (Number(isTerminal(each)) << each), 0),
  },
};
