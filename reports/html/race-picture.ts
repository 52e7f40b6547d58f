/** Two lanes, down which time runs, and between them the edge that is missing. */
import type { DataRace, RacingAccess } from '../../detectors/findings.js';
import { type Markup, markup } from '../markup.js';
import { blamedFrame, lockList } from '../wording/findings.js';

const MISSING: Readonly<Record<DataRace['kind'], string>> = {
  'data-race': 'no happens-before edge',
  'potential-race': 'no lock in common',
  'object-race': 'no lock in common',
};

function syncStep({ lastSynchronization }: RacingAccess): Markup {
  return markup`<div class="step"><small>last known synchronization</small>${lastSynchronization ?? 'too long before to be remembered'}</div>`;
}

function accessStep(side: string, access: RacingAccess): Markup {
  const { kind, stack } = access;
  const frame = blamedFrame(stack);
  const place = frame?.line ? `${frame.file}:${frame.line}` : frame?.method;
  return markup`<div class="step access ${side}"><b>${kind}</b> at ${place}<small>holding ${lockList(access)}</small></div>`;
}

export function racePicture({ kind, accesses }: DataRace): Markup {
  const [earlier, later] = accesses;
  return markup`<figure class="lanes" aria-label="The two threads, and the edge that is missing">
    ${accesses.map(({ thread }) => markup`<div class="thread">${thread}</div>`)}
    ${accesses.map(syncStep)}
    ${accessStep('earlier', earlier)}
    <div class="edge"><svg aria-hidden="true"><line x1="25%" y1="2" x2="75%" y2="92%" marker-end="url(#arrow-wait)"/></svg>
    <span>${MISSING[kind]}</span></div>
    ${accessStep('later', later)}
    </figure>`;
}
