/** Whether the value that an instruction gives can change what its thread does next. */
import type { Place, Site } from '../../instrumentation/events/place.js';
import { Op } from '../code/forms.js';
import { WRITES } from '../code/op-groups.js';
import type { DataFlow } from './data-flow.js';

/** A value that is only stored, or not used at all, is `inert`. */
export type Fate = 'inert' | 'returned' | 'decides';

const COMPUTATIONS = [Op.Operation, Op.Increment];

/** Follows the value through arithmetic. To be an address or an argument counts as deciding. */
export function fateOf(flow: DataFlow, origin: number): Fate {
  const derived = new Set([origin]);
  let fate: Fate = 'inert';
  for (const value of derived) {
    for (const [pc, operands] of flow.uses()) {
      const at = operands.findIndex((origins) => origins.includes(value));
      if (at < 0) continue;
      const { op } = flow.graph.at(pc).form;
      if (COMPUTATIONS.includes(op)) derived.add(pc);
      else if (op === Op.Return) fate = 'returned';
      else if (!WRITES.includes(op) || at < operands.length - 1) return 'decides';
    }
  }
  return fate;
}

/** A result is followed into the callers on the stack. */
export function decides(place: Place, fateAt: (site: Site) => Fate): boolean {
  for (let each: Place | null = place; each?.site; each = each.parent) {
    const fate = fateAt(each.site);
    if (fate !== 'returned') return fate === 'decides';
  }
  return false;
}
