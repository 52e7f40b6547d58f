/** Searches a build's tests again, for one finding that their recorded schedule does not show. */
import type { Finding } from '../../detectors/findings.js';
import { plansFor, usualSearch } from '../options/search-options.js';
import { NOT_NEEDED, SearchTeam } from './search-team.js';
import type { Job, JobRunner, RunObserver } from './supervisor.js';

/** It goes on past other findings, and leaves them out. */
export function searchFor(
  isWanted: (finding: Finding) => boolean,
  maxDelay: number | undefined,
  job: Job,
  observer: RunObserver,
  stop: AbortSignal,
): JobRunner {
  const done = new AbortController();
  stop.addEventListener('abort', () => done.abort(stop.reason));
  const found = (finding: Finding): void => {
    if (!isWanted(finding)) return;
    observer.found(finding);
    done.abort(NOT_NEEDED);
  };
  const plans = plansFor({ ...usualSearch(maxDelay), keepGoing: true }, 'all');
  return new SearchTeam(job, plans, undefined, { ...observer, found }, done.signal);
}
