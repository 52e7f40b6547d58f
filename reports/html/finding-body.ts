/** What an opened finding shows. */
import type {
  DataRace,
  Deadlock,
  Failure,
  Finding,
  RacingAccess,
  RacingPair,
  StuckThread,
} from '../../detectors/findings.js';
import { joinersLast } from '../locations.js';
import { type Content, type Markup, markup } from '../markup.js';
import {
  blamedFrame,
  blamedPlace,
  counted,
  lockList,
  PATTERN_NAMES,
  testsText,
  thrownText,
  waitAndHolderText,
} from '../wording/findings.js';
import type { CodeView } from './code-view.js';
import { racePicture } from './race-picture.js';
import { scheduleTable } from './schedule-table.js';
import { stackList } from './stack.js';
import { waitsForGraph } from './waits-for-graph.js';

function threadPanel(heading: string, thread: RacingAccess | StuckThread, code: CodeView): Markup {
  const { stack, bytecode, startedBy, startedAt } = thread;
  const jar = blamedFrame(stack)?.jar;
  return markup`<section class="panel"><h3>${heading}</h3>
    <dl><dt>Holding</dt><dd>${lockList(thread)}</dd>
    ${jar !== undefined && markup`<dt>Jar</dt><dd>${jar}</dd>`}</dl>
    ${code.of(stack, bytecode)}
    <h4>Stack</h4>${stackList(stack)}
    ${startedBy !== null && markup`<h4>Thread started by "${startedBy}"</h4>${stackList(startedAt)}`}
    </section>`;
}

function pairPanels(pair: RacingPair, code: CodeView): Markup {
  const panels = pair.map((access, position) => {
    const heading = `${position === 0 ? 'Earlier' : 'Later'} ${access.kind} by "${access.thread}"`;
    return threadPanel(heading, access, code);
  });
  return markup`<div class="panels">${panels}</div>`;
}

function furtherPair(pair: RacingPair, code: CodeView): Markup {
  const text = pair.map(({ kind, stack }) => `${kind} at ${blamedPlace(stack)}`).join(' and ');
  return markup`<details class="more"><summary>Also: ${text}</summary>${pairPanels(pair, code)}</details>`;
}

function raceBody(race: DataRace, code: CodeView): Markup {
  const { allocatedAt, explanation, index } = race;
  const element = index === undefined ? '' : `, first at index ${index}`;
  return markup`${explanation !== undefined && markup`<p>${explanation}</p>`}
    ${racePicture(race)}
    ${pairPanels(race.accesses, code)}
    ${allocatedAt !== undefined && allocatedAt.length > 0 && markup`<h4>The ${race.variable} was allocated at</h4>${stackList(allocatedAt)}`}
    ${race.furtherAccesses.map((pair) => furtherPair(pair, code))}
    <p class="note">Seen ${counted(race.count, 'time')} by ${race.detectors.join(', ')}${element}.</p>`;
}

function deadlockBody(deadlock: Deadlock, code: CodeView): Markup {
  const panels = joinersLast(deadlock.threads).map((stuck) => {
    const who = `${stuck.daemon ? 'Daemon ' : ''}"${stuck.thread}"`;
    return threadPanel(`${who} ${waitAndHolderText(stuck)}`, stuck, code);
  });
  return markup`${waitsForGraph(deadlock)}<div class="panels">${panels}</div>`;
}

function failureBody(failure: Failure, code: CodeView): Markup {
  const { stack, bytecode, causes, startedBy, startedAt } = failure;
  return markup`<section class="panel"><h3>${thrownText(failure)}</h3>
    ${code.of(stack, bytecode)}
    <h4>Stack</h4>${stackList(stack)}
    ${causes.map((cause) => markup`<h4>Caused by ${thrownText(cause)}</h4>${stackList(cause.stack)}`)}
    ${startedBy !== null && markup`<h4>Thread started by "${startedBy}"</h4>${stackList(startedAt)}`}
    </section>`;
}

function ownBody(finding: Finding, code: CodeView): Markup {
  if ('threads' in finding) return deadlockBody(finding, code);
  return finding.kind === 'failure' ? failureBody(finding, code) : raceBody(finding, code);
}

export function findingBody(finding: Finding, code: CodeView): Content {
  const { diagnosis } = finding;
  const tests = testsText(finding);
  return [
    tests !== undefined && markup`<p class="note">${tests}</p>`,
    diagnosis &&
      markup`<div class="diagnosis"><p><b>${PATTERN_NAMES[diagnosis.pattern]}.</b> ${diagnosis.cause}</p>
      <p><b>Fix.</b> ${diagnosis.fix}</p></div>`,
    ownBody(finding, code),
    finding.schedule && scheduleTable(finding.schedule),
  ];
}
