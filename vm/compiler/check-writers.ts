/**
 * Writes what tells the pipeline of an access: the compiled form of `heap/observed-access.ts`. This
 * is what fields (`field-check-writers.ts`) and elements (`element-check-writers.ts`) have in common.
 */
import type { AccessKind } from '../../instrumentation/events/detector.js';
import { allOf } from './conditions.js';
import type { Translation } from './translation.js';

export function writeVolatile(
  translation: Translation,
  condition: string,
  kind: AccessKind,
  holder: string,
  index: string | number,
): void {
  if (condition === 'false') return;
  translation.openGroup = null;
  translation.loop?.steady?.require('false');
  if (kind === 'write') translation.endSpan();
  const call = (name: string): string =>
    `sync.${name}(thread, ${holder}, ${index}, ${translation.mode});`;
  if (kind === 'write') translation.when(condition, () => call('volatileWrite'));
  else translation.when(allOf(condition, `${holder}.header !== null`), () => call('volatileRead'));
}

/** A statement that calls the pipeline, which may stop the access by throwing. */
export function intercepted(translation: Translation, call: string): string {
  return translation.vm.pipeline.intercepts
    ? `try { ${call} } catch (error) { ${translation.raise('error')} }`
    : call;
}

/** Runs `write` for an access that is checked when its code's mode is. */
export function whenChecked(translation: Translation, write: () => void): void {
  const { code, instruction, out, vm } = translation;
  const checks = translation.modeHas('checks');
  if (code.covered?.has(instruction.pc)) {
    if (vm.pipeline.countsAccesses)
      out.line(`pipeline.admission.countIfInScope(${translation.place}, 1);`);
  } else if (checks === 'true') {
    write();
  } else if (checks !== 'false') {
    out.nest(`if (${checks})`, write);
  }
}

/** A reference is stored. `adopter` is null where the store makes no part: see `ownership.ts`. */
export function observeStore(
  translation: Translation,
  adopter: 'observeStore' | 'observeElementStore' | null,
  holder: string,
  value: string,
): void {
  const { enabled, escape } = translation.vm.pipeline;
  if (!enabled || value === 'null') return;
  if (escape !== null) translation.out.line(`pipeline.escape.stored(${holder}, ${value});`);
  if (adopter !== null)
    translation.when(
      translation.modeIsLibrary,
      () => `${adopter}(${holder}, ${value}, ${translation.mode}, ${translation.caller});`,
    );
}
