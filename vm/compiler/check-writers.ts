/** Writes what tells the pipeline of an access: the compiled form of `heap/observed-access.ts`. */
import type { AccessKind } from '../../instrumentation/detector.js';
import { FIRST_FIELD_WORD, PAGE_BITS, PAGE_MASK } from '../../instrumentation/shadow.js';
import type { Field } from '../loading/field.js';
import { allOf, type Translation } from './translation.js';

function writeVolatile(
  translation: Translation,
  condition: string,
  kind: AccessKind,
  holder: string,
  index: string | number,
): void {
  const call = (name: string): string =>
    `sync.${name}(thread, ${holder}, ${index}, ${translation.mode});`;
  if (kind === 'write') translation.when(condition, () => call('volatileWrite'));
  else translation.when(allOf(condition, `${holder}.header !== null`), () => call('volatileRead'));
}

/** The opposite of `Checker.isRepeat`. */
function isNewInSpan(
  { vm }: Translation,
  kind: AccessKind,
  word: (offset: number) => string,
): string {
  const { inlineWords } = vm.pipeline;
  if (inlineWords === undefined) return 'true';
  const offsets = kind === 'read' ? [inlineWords.read, inlineWords.write] : [inlineWords.write];
  return offsets.map((offset) => `${word(offset)} !== thread.epoch`).join(' && ');
}

/** A statement that calls the pipeline, which may stop the access by throwing. */
function intercepted(translation: Translation, call: string): string {
  return translation.vm.pipeline.intercepts
    ? `try { ${call} } catch (error) { ${translation.raise('error')} }`
    : call;
}

/** Runs `write` for an access that is checked when its code's mode is. */
function whenChecked(translation: Translation, write: () => void): void {
  const { code, instruction, out, vm } = translation;
  const checks = translation.modeHas('checks');
  if (code.covered?.has(instruction.pc)) {
    if (vm.pipeline.countsAccesses)
      out.line(`pipeline.gate.countIfInScope(${translation.place}, 1);`);
  } else if (checks === 'true') {
    write();
  } else if (checks !== 'false') {
    out.nest(`if (${checks})`, write);
  }
}

function checkField(
  translation: Translation,
  kind: AccessKind,
  holder: string,
  { index }: Field,
): void {
  const cells = translation.out.temporary(`${holder}.cells`);
  const at = FIRST_FIELD_WORD + index * translation.vm.pipeline.wordsPerVariable;
  const access = `fields.access(thread, ${holder}, ${cells}, ${index}, ${kind === 'write'}, ${translation.place})`;
  const isNew = isNewInSpan(translation, kind, (offset) => `${cells}[${at + offset}]`);
  translation.when(isNew, () => intercepted(translation, `${holder}.cells = ${access};`));
}

export function observeField(
  translation: Translation,
  kind: AccessKind,
  holder: string,
  field: Field,
): void {
  if (!translation.vm.pipeline.enabled) return;
  if (translation.code.callsFence) {
    const name = kind === 'read' ? 'opaqueRead' : 'opaqueWrite';
    translation.out.line(`sync.${name}(thread, ${holder}, ${field.index});`);
  }
  if (field.isVolatile)
    return writeVolatile(translation, translation.modeHas('orders'), kind, holder, field.index);
  if (field.frozen && kind === 'read') {
    const isNew = `${holder}.frozenAt !== thread.knownFreeze`;
    const read = `finalFields.read(thread, ${holder}.frozenAt, ${holder}.${field.key});`;
    return translation.when(allOf(translation.modeHas('orders'), isNew), () => read);
  }
  if (field.checked) whenChecked(translation, () => checkField(translation, kind, holder, field));
  if (!field.isFinal)
    writeVolatile(translation, translation.modeHas('fenced'), kind, holder, field.index);
}

function elementAccess(
  translation: Translation,
  kind: AccessKind,
  array: string,
  index: string,
  place = translation.place,
): string {
  return intercepted(
    translation,
    `elements.access(thread, ${array}, ${index}, ${kind === 'write'}, ${place});`,
  );
}

function checkPagedElement(
  translation: Translation,
  kind: AccessKind,
  array: string,
  index: string,
): void {
  const { out } = translation;
  const page = out.temporary(`${array}.pages[${index} >> ${PAGE_BITS}]`);
  const at = out.temporary(
    `(${index} & ${PAGE_MASK}) * ${translation.vm.pipeline.wordsPerVariable}`,
  );
  const isNew = isNewInSpan(translation, kind, (offset) => `${page}[${at} + ${offset}]`);
  translation.when(isNew, () => elementAccess(translation, kind, array, index));
}

function checkRangedElement(
  translation: Translation,
  kind: AccessKind,
  array: string,
  index: string,
): void {
  const { out } = translation;
  if (!translation.vm.pipeline.inlinesSweeps)
    return out.line(elementAccess(translation, kind, array, index));
  const sweep = translation.oncePerCall('sweep', `elements.sweepAt(${translation.place})`);
  out.line(
    `if (${sweep}.next === ${index} && ${sweep}.array === ${array}) ${sweep}.next = (${index} + ${sweep}.stride) | 0;`,
  );
  out.line(`else ${elementAccess(translation, kind, array, index, `${sweep}.place`)}`);
}

function checkElement(
  translation: Translation,
  kind: AccessKind,
  array: string,
  index: string,
): void {
  const { out, loop, instruction } = translation;
  const last = `last${instruction.pc}`;
  if (loop?.isSteady) {
    if (loop.strides.has(instruction.pc)) return out.line(`${last} = ${index};`);
    out.line(`if (${array}.pages === null) ${translation.retry()}`);
    return checkPagedElement(translation, kind, array, index);
  }
  if (loop !== null) {
    loop.noteAccess(instruction.pc, array, index);
    out.declare(last, '-1');
    out.line(`${last} = ${array}.pages === null ? ${index} : -1;`);
  }
  out.nest(`if (${array}.pages !== null)`, () =>
    checkPagedElement(translation, kind, array, index),
  );
  out.nest('else', () => checkRangedElement(translation, kind, array, index));
}

export function observeElement(
  translation: Translation,
  kind: AccessKind,
  array: string,
  index: string,
): void {
  if (!translation.vm.pipeline.enabled) return;
  whenChecked(translation, () => checkElement(translation, kind, array, index));
  writeVolatile(translation, translation.modeHas('fenced'), kind, array, index);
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
      () => `${adopter}(${holder}, ${value}, mode, caller);`,
    );
}
