/** What an opened finding shows. */
import type {
  Bytecode,
  DataRace,
  Deadlock,
  Diagnosis,
  Failure,
  Finding,
  RacingAccess,
  RacingPair,
  Stack,
  StuckThread,
} from '../../detectors/findings.js';
import { joinersLast } from '../locations.js';
import { type Content, type Markup, markup } from '../markup.js';
import { fromOwnFrame, placeOf } from '../whose/own-code.js';
import { adviceFor } from '../whose/shared-object.js';
import {
  blamedFrame,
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

interface Subject {
  readonly finding: Finding;
  readonly code: CodeView;
}

/** Where the user's finding lies inside a library, their own source says more than its code. */
function codeAt(stack: Stack, bytecode: Bytecode | undefined, { finding, code }: Subject): Content {
  const [own] = fromOwnFrame(stack, finding);
  const isInLibrary = own !== undefined && !own.jdk && own !== blamedFrame(stack);
  return (isInLibrary && code.excerpt(own)) || code.of(stack, bytecode);
}

function threadPanel(
  heading: string,
  thread: RacingAccess | StuckThread,
  subject: Subject,
): Markup {
  const { stack, bytecode, startedBy, startedAt } = thread;
  const jar = blamedFrame(stack)?.jar;
  return markup`<section class="panel"><h3>${heading}</h3>
    <dl><dt>Holding</dt><dd>${lockList(thread)}</dd>
    ${jar !== undefined && markup`<dt>Jar</dt><dd>${jar}</dd>`}</dl>
    ${codeAt(stack, bytecode, subject)}
    <h4>Stack</h4>${stackList(stack, subject.finding)}
    ${startedBy !== null && markup`<h4>Thread started by "${startedBy}"</h4>${stackList(startedAt, subject.finding)}`}
    </section>`;
}

function pairPanels(pair: RacingPair, subject: Subject): Markup {
  const panels = pair.map((access, position) => {
    const heading = `${position === 0 ? 'Earlier' : 'Later'} ${access.kind} by "${access.thread}"`;
    return threadPanel(heading, access, subject);
  });
  return markup`<div class="panels">${panels}</div>`;
}

function furtherPair(pair: RacingPair, subject: Subject): Markup {
  const text = pair
    .map(({ kind, stack }) => `${kind} at ${placeOf(stack, subject.finding)}`)
    .join(' and ');
  return markup`<details class="more"><summary>Also: ${text}</summary>${pairPanels(pair, subject)}</details>`;
}

function raceBody(race: DataRace, subject: Subject): Markup {
  const { allocatedAt, explanation, index } = race;
  const element = index === undefined ? '' : `, first at index ${index}`;
  return markup`${explanation !== undefined && markup`<p>${explanation}</p>`}
    ${pairPanels(race.accesses, subject)}
    ${racePicture(race)}
    ${allocatedAt !== undefined && allocatedAt.length > 0 && markup`<h4>The ${race.variable} was allocated at</h4>${stackList(allocatedAt, subject.finding)}`}
    ${race.furtherAccesses.map((pair) => furtherPair(pair, subject))}
    <p class="note">Seen ${counted(race.count, 'time')} by ${race.detectors.join(', ')}${element}.</p>`;
}

function deadlockBody(deadlock: Deadlock, subject: Subject): Markup {
  const panels = joinersLast(deadlock.threads).map((stuck) => {
    const who = `${stuck.daemon ? 'Daemon ' : ''}"${stuck.thread}"`;
    return threadPanel(`${who} ${waitAndHolderText(stuck)}`, stuck, subject);
  });
  return markup`${waitsForGraph(deadlock)}<div class="panels">${panels}</div>`;
}

function failureBody(failure: Failure, subject: Subject): Markup {
  const { stack, bytecode, causes, startedBy, startedAt } = failure;
  return markup`<section class="panel"><h3>${thrownText(failure)}</h3>
    ${codeAt(stack, bytecode, subject)}
    <h4>Stack</h4>${stackList(stack, subject.finding)}
    ${causes.map((cause) => markup`<h4>Caused by ${thrownText(cause)}</h4>${stackList(cause.stack, subject.finding)}`)}
    ${startedBy !== null && markup`<h4>Thread started by "${startedBy}"</h4>${stackList(startedAt, subject.finding)}`}
    </section>`;
}

function ownBody(subject: Subject): Markup {
  const { finding } = subject;
  if ('threads' in finding) return deadlockBody(finding, subject);
  return finding.kind === 'failure' ? failureBody(finding, subject) : raceBody(finding, subject);
}

export function diagnosisBox(diagnosis: Diagnosis | undefined): Content {
  return (
    diagnosis &&
    markup`<div class="diagnosis"><p><b>${PATTERN_NAMES[diagnosis.pattern]}.</b> ${diagnosis.cause}</p>
      <p><b>Fix.</b> ${diagnosis.fix}</p></div>`
  );
}

export function findingBody(finding: Finding, code: CodeView): Content {
  const tests = testsText(finding);
  return [
    tests !== undefined && markup`<p class="note">${tests}</p>`,
    diagnosisBox(adviceFor(finding)),
    ownBody({ finding, code }),
    finding.schedule && scheduleTable(finding.schedule),
  ];
}
