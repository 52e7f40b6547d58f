/**
 * A JVM may not attach to itself by default, so Byte Buddy starts a second one that attaches to the
 * first. The VM does that helper's work itself: a real process would make time real, and a seed would
 * not repeat the run.
 */
import type { Env, Task } from '../task.js';
import { attachAgent, AttachStatus } from './agent-loading.js';

/** Many libraries hold a copy of Byte Buddy under a package of their own. */
const HELPER_CLASS = /(?:^|\.)bytebuddy\.agent\.Attacher$/;

/**
 * The agent, as `jar=options`, that a command would attach to this process. The helper's arguments are
 * the class to attach with, the process, the agent, whether that is native, and `=` with its options.
 */
export function agentAttachedBy(command: readonly string[]): string | undefined {
  const at = command.findIndex((word) => HELPER_CLASS.test(word));
  const [, pid, jar, isNative, ...options] = command.slice(at + 1);
  if (at < 0 || pid !== String(process.pid) || isNative !== 'false') return undefined;
  return jar + options.join(' ');
}

/** Returns the helper's exit status. */
export function* actAsHelper(env: Env, agent: string): Task<number> {
  return (yield* attachAgent(env, agent)) === AttachStatus.Loaded ? 0 : 1;
}
