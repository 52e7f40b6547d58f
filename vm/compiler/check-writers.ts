/** Writes what tells the pipeline of an access: the compiled form of `heap/observed-access.ts`. */
import type { AccessKind } from '../../instrumentation/detector.js';
import { PAGE_BITS, PAGE_MASK } from '../../instrumentation/shadow.js';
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

/** The same-epoch test is inline, and all else is a call. */
function isNewInEpoch(
  { vm }: Translation,
  kind: AccessKind,
  word: (offset: number) => string,
): string {
  const { inlineWords } = vm.pipeline;
  return inlineWords === undefined ? 'true' : `${word(inlineWords[kind])} !== thread.epoch`;
}

export function observeField(
  translation: Translation,
  kind: AccessKind,
  holder: string,
  field: Field,
): void {
  const { enabled, wordsPerVariable } = translation.vm.pipeline;
  if (!enabled) return;
  if (field.isVolatile)
    return writeVolatile(translation, translation.modeHas('orders'), kind, holder, field.index);
  if (field.frozen && kind === 'read') {
    const read = `finalFields.read(thread, ${holder}.frozenAt, ${holder}.${field.key});`;
    return translation.when(translation.modeHas('orders'), () => read);
  }
  if (field.checked) {
    const isNew = isNewInEpoch(
      translation,
      kind,
      (offset) => `${holder}.cells[${field.index * wordsPerVariable + offset}]`,
    );
    const check = (): string =>
      `pipeline.${kind}Field(thread, ${holder}, ${field.index}, ${translation.place});`;
    translation.when(allOf(translation.modeHas('checks'), isNew), check);
  }
  if (!field.isFinal)
    writeVolatile(translation, translation.modeHas('fenced'), kind, holder, field.index);
}

export function observeElement(
  translation: Translation,
  kind: AccessKind,
  array: string,
  index: string,
): void {
  const { enabled, wordsPerVariable } = translation.vm.pipeline;
  if (!enabled) return;
  const page = `${array}.pages[${index} >> ${PAGE_BITS}]`;
  const isNew = isNewInEpoch(
    translation,
    kind,
    (offset) => `${page}[(${index} & ${PAGE_MASK}) * ${wordsPerVariable} + ${offset}]`,
  );
  const check = (): string =>
    `pipeline.${kind}Element(thread, ${array}, ${index}, ${translation.place});`;
  translation.when(allOf(translation.modeHas('checks'), isNew), check);
  writeVolatile(translation, translation.modeHas('fenced'), kind, array, index);
}

export function observeStore(
  translation: Translation,
  observer: 'observeStore' | 'observeElementStore',
  holder: string,
  value: string,
): void {
  if (!translation.vm.pipeline.enabled || value === 'null') return;
  translation.when(
    translation.modeIsLibrary,
    () => `${observer}(${holder}, ${value}, mode, caller);`,
  );
}
