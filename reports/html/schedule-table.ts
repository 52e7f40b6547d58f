/** A schedule step by step, with a column for each thread. */
import type { Schedule, ScheduleStep } from '../../detectors/findings.js';
import { type Markup, markup } from '../markup.js';
import { counted, frameText, scheduleHeading } from '../wording/findings.js';

function stepCell({ action, frame, preempted }: ScheduleStep): Markup {
  const where =
    frame &&
    markup` <span class="note" title="${frameText(frame)}">${`${frame.file}:${frame.line}`}</span>`;
  return markup`<td class="${preempted ? 'preempted' : 'step'}">${action}${where ?? ''}</td>`;
}

export function scheduleTable(schedule: Schedule): Markup {
  const { steps, earlierSteps } = schedule;
  const threads = [...new Set(steps.map(({ thread }) => thread))];
  const rows = steps.map((step, at) => {
    const cells = threads.map((name) =>
      name === step.thread ? stepCell(step) : markup`<td></td>`,
    );
    return markup`<tr><th scope="row">${earlierSteps + at + 1}</th>${cells}</tr>`;
  });
  const headings = threads.map((name) => markup`<th scope="col">"${name}"</th>`);
  return markup`<h4>${scheduleHeading(schedule)}</h4>
    ${earlierSteps > 0 && markup`<p class="note">After ${counted(earlierSteps, 'earlier step')}:</p>`}
    <div class="schedule" tabindex="0"><table><tr><th scope="col">Step</th>${headings}</tr>
    ${rows}</table></div>`;
}
