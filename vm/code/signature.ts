import { type Kind, kindOf, parseMethodDescriptor, slotsOf } from '../classfile/descriptors.js';

/** How a method's arguments and result lie in slots and in words: see `values.ts`. */
export interface Signature {
  /** With the receiver first, if there is one. */
  readonly argumentKinds: readonly Kind[];
  readonly argumentSlots: number;
  /** For each word, its slot. Only the unused second slot of a double has none. */
  readonly wordSlots: readonly number[];
  readonly resultKind: Kind;
}

function parse(descriptor: string, hasReceiver: boolean): Signature {
  const { parameters, result } = parseMethodDescriptor(descriptor);
  const argumentKinds = parameters.map(kindOf);
  if (hasReceiver) argumentKinds.unshift('L');
  const wordSlots = [];
  let argumentSlots = 0;
  for (const kind of argumentKinds) {
    wordSlots.push(argumentSlots);
    if (kind === 'J') wordSlots.push(argumentSlots + 1);
    argumentSlots += slotsOf(kind);
  }
  return { argumentKinds, argumentSlots, wordSlots, resultKind: kindOf(result) };
}

const WITH_RECEIVER = new Map<string, Signature>();
const WITHOUT_RECEIVER = new Map<string, Signature>();

export function signatureOf(descriptor: string, hasReceiver: boolean): Signature {
  const known = hasReceiver ? WITH_RECEIVER : WITHOUT_RECEIVER;
  let signature = known.get(descriptor);
  if (signature === undefined) known.set(descriptor, (signature = parse(descriptor, hasReceiver)));
  return signature;
}
