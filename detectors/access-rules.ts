/** Puts the user's suppressions, which speak of a report's stacks, in the pipeline's terms. */
import type { Inspector } from '../instrumentation/events/inspector.js';
import type { AccessRules } from '../instrumentation/policy/suppressions.js';
import { Describer } from './describer.js';
import type { Stack } from './findings.js';

/** Whether the user's suppressions match an access with this stack. */
export type StackFilter = (stack: Stack) => boolean;

export function accessRulesOf(isSuppressed: StackFilter, inspector: Inspector): AccessRules {
  const describer = new Describer(inspector);
  return {
    suppresses: (place) =>
      [...new Set([place, describer.beyondAccessors(place, 'generated')])].some((each) =>
        isSuppressed(describer.stack(each)),
      ),
    mentions: (site) => isSuppressed([describer.frame(site)]),
  };
}
