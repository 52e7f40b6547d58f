import type { Field } from '../loading/field.js';
import { ClassState } from '../loading/java-class.js';
import { observeStore } from './check-writers.js';
import { observeField } from './field-check-writers.js';
import type { Translation } from './translation.js';
import { narrowed, pushKnownValue } from './value-writers.js';

/** Where a field's words are, and what holds its shadow. */
interface Location {
  readonly holder: string;
  readonly low: string;
  readonly high: string;
}

function locate(translation: Translation, field: Field): Location {
  const { out, stack } = translation;
  let location;
  if (field.isStatic) {
    translation.requireInitialized(field.owner);
    const name = out.constant(field, field.name);
    location = {
      holder: out.constant(field.owner.statics, 'statics'),
      low: `${name}.value`,
      high: `${name}.high`,
    };
  } else {
    const holder = stack.popSlot();
    translation.requireNonNull(holder);
    location = { holder, low: `${holder}.${field.key}`, high: `${holder}.${field.highKey}` };
  }
  if (field.isVolatile) translation.spendSynchronization();
  return location;
}

/** `System.in`, `out` and `err` are final, yet change (JLS 17.5.4). */
function isConstant({ isStatic, isFinal, owner }: Field): boolean {
  return (
    isStatic &&
    isFinal &&
    owner.state === ClassState.Initialized &&
    owner.name !== 'java/lang/System'
  );
}

export function getField(translation: Translation): void {
  const { out, stack } = translation;
  const field = translation.instruction.link as Field;
  if (isConstant(field)) {
    translation.requireInitialized(field.owner);
    return pushKnownValue(translation, field);
  }
  if (translation.reusesLoad(field.kind, field.isStatic ? 0 : 1)) return;
  const { holder, low, high } = locate(translation, field);
  observeField(translation, 'read', holder, field);
  const value = { low: out.temporary(low), high: field.kind === 'J' ? out.temporary(high) : '0' };
  translation.loop?.steady?.noteLoad(translation.instruction, value, holder);
  stack.push(field.kind, value.low, value.high);
}

export function putField(translation: Translation): void {
  const { out, stack } = translation;
  const field = translation.instruction.link as Field;
  const value = stack.pop(field.kind);
  const { holder, low, high } = locate(translation, field);
  observeField(translation, 'write', holder, field);
  if (field.kind === 'L')
    observeStore(translation, field.adopts ? 'observeStore' : null, holder, value.low);
  out.line(`${low} = ${narrowed(field.kind, value.low)};`);
  if (field.kind === 'J') out.line(`${high} = ${value.high};`);
}
