/** `--children`: a program's run leads a group, of which the JVMs that it starts are the members. */
import { randomUUID } from 'node:crypto';
import type { RunSettings } from '../../reports/run-report.js';
import type { RunOptions } from '../options/run-options.js';
import { announce, type Variation } from '../run/execute.js';
import { stopReason } from '../run/stop-requests.js';
import { announceGroup, memberRuns, withGaps } from './leader.js';
import { errorAmong, gapsAmong, rollCall } from './roll-call.js';
import { RunGroup } from './run-group.js';

export function leadingChildren(
  given: Variation,
  usual: RunSettings,
  options: RunOptions,
  stop: AbortSignal,
): Variation {
  const settings = given.settings?.(usual) ?? usual;
  const build = settings.build ?? { id: randomUUID() };
  const group = RunGroup.create(build, options);
  return {
    ...given,
    group: group.folder,
    settings: () => ({ ...settings, build }),
    finish: async (log, result) => {
      const children = await rollCall(group, stop);
      if (children.length === 0) return announce(log.finish(result), options, given.publish);
      const runs = memberRuns(group);
      const isStopped = stop.aborted && result.ending.outcome === 'exited';
      const own = isStopped ? stopReason(stop) : result.ending;
      const ending = own.outcome === 'error' ? own : (errorAmong(children) ?? own);
      const extent = { jvms: 1 + runs.length };
      const course = withGaps({ ...result.course, extent }, gapsAmong(children));
      const report = log.finish({ ...result, ending, course });
      return announceGroup(group, report, runs, options, given.publish);
    },
  };
}
