import dns from 'node:dns/promises';
import { getSystemErrorName } from 'node:util';
import type { LookupFailure } from '../../platform/conventions.js';
import type { LookupAnswer, Question } from '../protocol.js';

const FAILURES: Readonly<Record<string, LookupFailure | undefined>> = {
  EAI_AGAIN: 'try-again',
  EAI_NODATA: 'no-address',
};

/** Node's `code` is the same for a name that does not exist and for one without an address. */
function failureOf({ errno }: NodeJS.ErrnoException): LookupFailure {
  return (errno === undefined ? undefined : FAILURES[getSystemErrorName(errno)]) ?? 'no-name';
}

/** These two are `getaddrinfo(3)` and `getnameinfo(3)`, which the JDK calls too. */
export async function lookUp(question: Question): Promise<LookupAnswer> {
  try {
    if ('address' in question)
      return { found: [(await dns.lookupService(question.address, 0)).hostname] };
    const found = await dns.lookup(question.name, { family: 4, all: true });
    return { found: found.map(({ address }) => address) };
  } catch (error) {
    return { failure: failureOf(error as NodeJS.ErrnoException) };
  }
}
