/** Writes what tells the pipeline of an access to an element. */
import type { AccessKind } from '../../instrumentation/events/detector.js';
import { Mode } from '../../instrumentation/events/mode.js';
import { intercepted, whenChecked, writeVolatile } from './check-writers.js';
import { type ElementAccess, isRepeat, isSeen } from './steady-loop.js';
import type { Translation } from './translation.js';

function tellPipeline(
  translation: Translation,
  { array, index, isWrite }: ElementAccess,
  place: string,
): string {
  return intercepted(
    translation,
    `elements.access(thread, ${array}, ${index}, ${isWrite}, ${place});`,
  );
}

function checkPaged(translation: Translation, access: ElementAccess, place: string): void {
  const dropsRepeats = translation.vm.pipeline.inlineRepeats !== undefined;
  const isNew = dropsRepeats ? `!(${isSeen(access)} || ${isRepeat(access)})` : 'true';
  translation.when(isNew, () => tellPipeline(translation, access, place));
}

function checkRanged(translation: Translation, access: ElementAccess, place: string): void {
  const { out, vm } = translation;
  const { array, index, sweep } = access;
  if (!vm.pipeline.inlinesSweeps) return out.line(tellPipeline(translation, access, place));
  out.declare(sweep, 'null');
  out.line(`if (${sweep} === null) ${sweep} = elements.sweepAt(${place});`);
  out.line(
    `if (${sweep}.next === ${index} && ${sweep}.array === ${array}) ${sweep}.next = (${index} + ${sweep}.stride) | 0;`,
  );
  out.line(`else if (!${isSeen(access)}) ${tellPipeline(translation, access, `${sweep}.place`)}`);
}

function checkElement(translation: Translation, access: ElementAccess): void {
  const { out, place, loop } = translation;
  loop?.steady?.require(translation.modeHas('checks'));
  loop?.steady?.noteAccess(access);
  out.nest(`if (${access.array}.pages !== null)`, () => checkPaged(translation, access, place));
  out.nest('else', () => checkRanged(translation, access, place));
}

/** In trusted code: see `lent-arrays.ts`. */
function checkIfLent(translation: Translation, { array, index, isWrite }: ElementAccess): void {
  const { activation, out, mode, place } = translation;
  if (!activation.modes.includes(Mode.trusted)) return;
  const isLent = `(${array}.header !== null && ${array}.header.isLent && ${mode} === ${out.constant(Mode.trusted, 'trusted')})`;
  const steady = translation.loop?.steady;
  steady?.require(steady.stepOf(array) === 0 ? `!${isLent}` : 'false');
  const call = `${isWrite ? 'observeElementWrite' : 'observeElementRead'}(thread, ${place}, ${array}, ${index});`;
  translation.when(isLent, () => intercepted(translation, call));
}

export function observeElement(
  translation: Translation,
  kind: AccessKind,
  array: string,
  index: string,
): void {
  const { vm, instruction, activation, loop, facts } = translation;
  if (!vm.pipeline.enabled) return;
  const { pc } = instruction;
  const sweep = `sweep${pc}${activation.suffix}`;
  translation.openGroup = null;
  const access = { pc, array, index, isWrite: kind === 'write', sweep };
  if (loop?.steady?.isSteady) {
    facts.passed.add(pc);
  } else {
    whenChecked(translation, () => checkElement(translation, access));
    checkIfLent(translation, access);
  }
  writeVolatile(translation, translation.modeHas('fenced'), kind, array, index);
}
