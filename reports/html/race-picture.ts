/** Two lanes, down which time runs, and between them the edge that is missing. */
import type { DataRace, RacingAccess } from '../../detectors/findings.js';
import { type Markup, markup } from '../markup.js';
import { fromOwnFrame, isOwnFrame } from '../whose/own-code.js';
import { blamedFrame, lockList } from '../wording/findings.js';

const MISSING: Readonly<Record<DataRace['kind'], string>> = {
  'data-race': 'no happens-before edge',
  'potential-race': 'no lock in common',
  'object-race': 'no lock in common',
};

/** Under a framework, a thread's last synchronization is nearly always the framework's own affair. */
function tellingSync(access: RacingAccess, race: DataRace): string | undefined {
  const { lastSynchronization: text, stack } = access;
  if (text === undefined || text === 'began') return undefined;
  const names = [...race.accesses.map(({ thread }) => `"${thread}"`), ...(race.ownClasses ?? [])];
  const isUnderLibrary = stack.some((frame) => !frame.jdk && !isOwnFrame(frame, race));
  return !isUnderLibrary || names.some((name) => text.includes(name)) ? text : undefined;
}

function syncStep(text: string | undefined): Markup {
  if (text === undefined) return markup`<div></div>`;
  return markup`<div class="step"><small>last known synchronization</small>${text}</div>`;
}

function accessStep(side: string, access: RacingAccess, race: DataRace): Markup {
  const { kind, stack } = access;
  const frame = blamedFrame(fromOwnFrame(stack, race));
  const place = frame?.line ? `${frame.file}:${frame.line}` : frame?.method;
  return markup`<div class="step access ${side}"><b>${kind}</b> at ${place}<small>holding ${lockList(access)}</small></div>`;
}

export function racePicture(race: DataRace): Markup {
  const { kind, accesses } = race;
  const [earlier, later] = accesses;
  return markup`<figure class="lanes" aria-label="The two threads, and the edge that is missing">
    ${accesses.map(({ thread }) => markup`<div class="thread">${thread}</div>`)}
    ${accesses.map((access) => syncStep(tellingSync(access, race)))}
    ${accessStep('earlier', earlier, race)}
    <div class="edge"><svg aria-hidden="true"><line x1="25%" y1="2" x2="75%" y2="92%" marker-end="url(#arrow-wait)"/></svg>
    <span>${MISSING[kind]}</span></div>
    ${accessStep('later', later, race)}
    </figure>`;
}
