/** The plain accesses that are known to race, at which a search may therefore switch threads. */
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Place, Site } from '../../instrumentation/events/place.js';
import { Op } from '../code/forms.js';
import type { Instruction, Step } from '../code/instruction.js';
import { MethodSite } from '../code/method-site.js';
import { Field } from '../loading/field.js';
import type { Code } from '../code/code.js';

/** The same in every schedule and every process. */
export function siteKey(site: Site | null): string {
  if (!(site instanceof MethodSite)) return '';
  const { owner, name, descriptor } = site.method;
  return `${owner.name}.${name}${descriptor}@${site.pc}`;
}

/** A field stands for all its accesses. An array has no name, so its instruction stands for itself. */
export function accessKey(holder: Holder, index: number, place: Place): string {
  return holder.fieldAt(index)?.qualifiedName ?? siteKey(place.site);
}

function keyOf(instruction: Instruction): string | undefined {
  const { form, link } = instruction;
  if (link instanceof Field) return link.isVolatile ? undefined : link.qualifiedName;
  return form.op === Op.ArrayLoad || form.op === Op.ArrayStore
    ? siteKey(instruction.site)
    : undefined;
}

export class RacyAccesses {
  constructor(readonly keys: ReadonlySet<string>) {}

  /** Compiled code would pass such an access without stopping. */
  areIn(code: Code): boolean {
    return this.keys.size > 0 && code.allInstructions().some((each) => this.includes(each));
  }

  /** The same, among the instructions that have been looked at. It is far cheaper for code that is cold. */
  areLinkedIn(code: Code): boolean {
    return code.decodedInstructions().some((each) => this.includes(each));
  }

  /** A racy access counts as a synchronization, in code that is checked. */
  stepFor(instruction: Instruction, step: Step): Step {
    if (this.keys.size === 0 || !this.includes(instruction)) return step;
    return (frame) => (frame.mode.checks && frame.isPreempted() ? null : step(frame, instruction));
  }

  private includes(instruction: Instruction): boolean {
    return this.keys.has(keyOf(instruction) ?? '');
  }
}
