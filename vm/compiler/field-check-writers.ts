/** Writes what tells the pipeline of an access to a field. */
import type { AccessKind } from '../../instrumentation/events/detector.js';
import { FieldGroup } from '../../instrumentation/filters/span/field-group.js';
import { SitePath } from '../../instrumentation/events/site-path.js';
import type { Field } from '../loading/field.js';
import { intercepted, whenChecked, writeVolatile } from './check-writers.js';
import type { CheckedFields } from './facts.js';
import { allOf } from './conditions.js';
import type { Translation } from './translation.js';
import { coveredBits, kindOfAccess, seenBit } from '../../instrumentation/shadow/repeats.js';

function seenOf(holder: string): string {
  return `${holder}.cells.seenBy(thread)`;
}

/** The opposite of the test in `repeats.ts`. */
function isNewInSpan(
  { vm }: Translation,
  holder: string,
  { index, position }: Field,
  isWrite: boolean,
): string {
  const { inlineRepeats, wordsPerVariable } = vm.pipeline;
  if (inlineRepeats === undefined) return 'true';
  const bit = seenBit(position, isWrite);
  if (bit !== 0) return `(${seenOf(holder)} & ${bit}) === 0`;
  return inlineRepeats
    .wordsCovering(kindOfAccess(isWrite))
    .map((offset) => `${holder}.cells.words[${index * wordsPerVariable + offset}] !== thread.epoch`)
    .join(' && ');
}

function checkAlone(
  translation: Translation,
  holder: string,
  field: Field,
  isWrite: boolean,
): void {
  const access = `fields.access(thread, ${holder}, ${holder}.cells, ${field.index}, ${isWrite}, ${translation.place})`;
  translation.openGroup = null;
  translation.when(isNewInSpan(translation, holder, field, isWrite), () =>
    intercepted(translation, `${holder}.cells = ${access};`),
  );
}

/**
 * Nothing can race on an object that has yet to be allocated, and detectors that share shadows keep
 * nothing of a holder. So any untouched object of its class will do for its first checks.
 */
function checksWithoutObject(translation: Translation, holder: string, group: string): boolean {
  const { out, vm, code, newObjects } = translation;
  const cls = newObjects.get(holder);
  if (cls === undefined || !out.isPostponed(holder) || !code.isApplication) return false;
  const standIn = vm.heap.newObject(cls, vm.places.root);
  const [object, cells] = [
    out.constant(standIn, 'standIn'),
    out.constant(standIn.cells, 'untouched'),
  ];
  const checked = out.temporary(`${group}.check(thread, caller, ${object}, ${cells})`);
  out.line(`${holder}.cells = ${checked};`);
  return true;
}

/** Writes the check of a group, to which later accesses may still be added. Returns its `seen`. */
function openGroup(translation: Translation, holder: string, known: CheckedFields): string {
  const { out, vm, activation, instruction } = translation;
  const { callSites } = activation;
  const group = new FieldGroup(
    vm.pipeline.fields,
    callSites.length > 0 ? new SitePath(callSites) : null,
  );
  const name = out.constant(group, `fields${instruction.pc}`);
  translation.openGroup = { holder, group };
  if (known.mode === null && checksWithoutObject(translation, holder, name)) return '0';
  const seen = known.seen ?? out.freshName('seen');
  out.settle(holder);
  if (known.seen === null) out.line(`var ${seen} = ${seenOf(holder)};`);
  const check = `${holder}.cells = ${name}.check(thread, caller, ${holder}, ${holder}.cells);`;
  out.lateLine(() => {
    const bits = group.accesses.reduce(
      (all, each) => all | seenBit(each.position, each.isWrite),
      0,
    );
    return seen === '0' ? check : `if ((${seen} & ${bits}) !== ${bits}) ${check}`;
  });
  return seen;
}

function knownOf({ facts, mode }: Translation, holder: string): CheckedFields {
  const known = facts.checked.get(holder);
  const applies = known !== undefined && (known.mode === null || known.mode === mode);
  return applies ? known : { mode, seen: null, bits: 0 };
}

/**
 * A group, and the facts that it leaves, let one access cover the next. A suppressed one must not,
 * and accesses in one piece of code can differ in that only where a rule names an inlined frame.
 */
function mayJoinGroup({ vm, code, activation, instruction }: Translation): boolean {
  const { groupsChecks, suppressions } = vm.pipeline;
  const sites = [...activation.callSites, instruction.site];
  const isMentioned = sites.some((site) => suppressions?.mentions(site));
  return groupsChecks && !isMentioned && !code.covered?.has(instruction.pc);
}

function checkField(
  translation: Translation,
  kind: AccessKind,
  holder: string,
  field: Field,
): void {
  const { facts, mode, instruction } = translation;
  const { index, position } = field;
  const isWrite = kind === 'write';
  const bit = seenBit(position, isWrite);
  if (bit === 0 || !mayJoinGroup(translation))
    return whenChecked(translation, () => checkAlone(translation, holder, field, isWrite));
  const known = knownOf(translation, holder);
  if ((known.bits & bit) !== 0) return;
  let { seen } = known;
  if (translation.openGroup?.holder !== holder) {
    translation.openGroup = null;
    whenChecked(translation, () => (seen = openGroup(translation, holder, known)));
  }
  translation.openGroup?.group.accesses.push({ site: instruction.site, index, position, isWrite });
  facts.checked.set(holder, { mode, seen, bits: known.bits | coveredBits(position, isWrite) });
}

/** The compiled form of `observePlainFieldRead`, for a final field. */
function readFinal(translation: Translation, holder: string, field: Field): void {
  const orders = translation.modeHas('orders');
  const isNewFreeze = allOf(orders, `${holder}.frozenAt !== thread.knownFreeze`);
  const isNewConstruction = allOf(
    orders,
    `${holder}.construction !== null && ${holder}.construction.endedAt !== thread.knownFreeze`,
  );
  translation.openGroup = null;
  const steady = translation.loop?.steady;
  if (steady?.isSteady) {
    // An unordered read may close the sweeps that a steady loop relies on, so it leaves the loop.
    if (steady.knownResult(translation.instruction) !== undefined) return;
    steady.require('!finalFields.hasMetUnorderedRead');
    const isUnordered = field.mayLeak
      ? allOf(isNewConstruction, `!constructions.follows(thread, ${holder}.construction)`)
      : 'false';
    translation.when(isUnordered, () => translation.retry());
    if (field.frozen)
      translation.when(allOf(isNewFreeze, `!finalFields.follows(thread, ${holder}.frozenAt)`), () =>
        translation.retry(),
      );
    return;
  }
  const readFrozen = (): void =>
    translation.when(
      field.frozen ? isNewFreeze : 'false',
      () => `finalFields.read(thread, ${holder}.frozenAt, ${holder}.${field.key});`,
    );
  if (!field.mayLeak) return readFrozen();
  const isEarly = `constructions.isEarlyReader(thread, ${holder}, ${translation.classConstant(field.owner)})`;
  translation.out.nest(`if (${allOf(isNewConstruction, isEarly)})`, () =>
    whenChecked(translation, () => checkAlone(translation, holder, field, false)),
  );
  if (field.frozen) translation.out.nest('else', readFrozen);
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
  if (kind === 'read' && (field.frozen || field.mayLeak))
    return readFinal(translation, holder, field);
  if (field.checked || field.mayLeak) checkField(translation, kind, holder, field);
  if (!field.isFinal)
    writeVolatile(translation, translation.modeHas('fenced'), kind, holder, field.index);
}
