/** A run whose patterns left no access to check must not pass for a clean one. */

import type { EmptyScope } from '../../instrumentation/scope.js';
import { detectsRaces, type Ending, type RunSettings } from '../../reports/run-report.js';
import { printWarning } from '../terminal.js';

const COMPLAINTS: Readonly<Record<EmptyScope, string>> = {
  'nothing-included':
    'nothing was checked: no class that matches --include made a plain access; ' +
    'give a pattern for whole class names, such as "com.shop.*"',
  'all-excluded': 'nothing was checked: --exclude left out every access',
};

/**
 * An `--include` that matches nothing is a mistake, except in a build, one of whose modules may
 * have no such class. To exclude everything is a way to look for deadlocks alone.
 */
export function judgeScope(
  ending: Ending,
  emptyScope: EmptyScope | undefined,
  settings: RunSettings,
): Ending {
  if (emptyScope === undefined || ending.outcome !== 'exited' || !detectsRaces(settings))
    return ending;
  const message = COMPLAINTS[emptyScope];
  if (emptyScope === 'nothing-included' && settings.build === undefined)
    return { outcome: 'error', message, details: [] };
  printWarning(message);
  return ending;
}
