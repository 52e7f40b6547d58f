/** Host names and their IPv4 addresses, as the system's resolver gives them. */
import type { Env, Task } from '../../task.js';
import { notifyWatchers, type Watchable } from '../../threads/io-waits.js';
import { hasName, knownHosts } from '../host/hosts.js';
import { Outside } from './outside.js';
import type { LookupAnswer, Question } from './protocol.js';

class Lookup implements Watchable {
  readonly watchers = new Set<() => void>();
  answer: LookupAnswer | null = null;

  reachesOutside(): boolean {
    return true;
  }
}

/** A prompt answer leaves the schedule as it is. A slow one blocks only the thread that asks. */
function* askResolver(env: Env, question: Question): Task<LookupAnswer> {
  const outside = env.vm.service(Outside);
  const [id, lookup] = [outside.newId(), new Lookup()];
  const isAnswered = (): boolean => lookup.answer !== null;
  outside.active.add(id);
  outside.handle(id, (event) => {
    lookup.answer = event.type === 'looked-up' ? event.answer : { failure: 'no-name' };
    outside.close(id);
    notifyWatchers(lookup);
  });
  outside.post({ type: 'look-up', id, question });
  outside.awaitBriefly(isAnswered);
  while (lookup.answer === null) yield* env.vm.threads.io.until(env, lookup, isAnswered);
  return lookup.answer;
}

export function* addressesOf(env: Env, name: string): Task<LookupAnswer> {
  const known = knownHosts().filter((entry) => hasName(entry, name));
  if (known.length === 0) return yield* askResolver(env, { name });
  return { found: known.map(({ address }) => address) };
}

export function* namesOf(env: Env, address: string): Task<LookupAnswer> {
  const known = knownHosts().find((entry) => entry.address === address);
  return known === undefined ? yield* askResolver(env, { address }) : { found: known.names };
}
